"""The service over HTTP: the Connect protocol, plain JSON, an export as a zip, and the page."""
