// Request bodies for cases.
export const form = (body) => ({ body, headers: { "content-type": "application/x-www-form-urlencoded" } });

/** Each part is [name, content] or [name, content, file name, content type]. */
export function multipart(...parts) {
  const head = ([name, , file, type]) =>
    `--cut\r\nContent-Disposition: form-data; name="${name}"${file !== undefined ? `; filename="${file}"\r\nContent-Type: ${type}` : ""}\r\n\r\n`;
  const chunks = [...parts.flatMap((part) => [head(part), part[1], "\r\n"]), "--cut--\r\n"];
  return {
    body: Buffer.concat(chunks.map((c) => Buffer.from(c))),
    headers: { "content-type": "multipart/form-data; boundary=cut" },
  };
}
