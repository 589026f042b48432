// Bytes as base64, which is how JSON and the address carry them.

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  let text = "";
  for (let at = 0; at < bytes.length; at += 0x8000) text += String.fromCharCode(...bytes.subarray(at, at + 0x8000));
  return btoa(text);
}

/** @param {string} text */
export function fromBase64(text) {
  const plain = atob(text);
  const bytes = new Uint8Array(plain.length);
  for (let at = 0; at < plain.length; at++) bytes[at] = plain.charCodeAt(at);
  return bytes;
}

/** @param {unknown} value */
export const packed = (value) => toBase64(new TextEncoder().encode(JSON.stringify(value)));

/** @param {string} text */
export const unpacked = (text) => JSON.parse(new TextDecoder().decode(fromBase64(text)));
