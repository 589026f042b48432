"""What holds the subreflector: legs, their sockets and the carrier."""
