// The handlers of wire.idl. Each gives back what it has decoded, and describes a file by its name, type and content.
const echoesOf = (model) => model.operations.filter(({ name }) => name.startsWith("Echo"));

export const goHandlers = (model) => `package proto
import ("context"; "encoding/hex"; "io"; "net/http"; "strings")
type echo struct{}
${echoesOf(model)
  .map(
    ({ name, request: { name: type } }) =>
      `func (echo) ${name}(_ context.Context, r *${type}) (*${type}, error) { return r, nil }`,
  )
  .join("\n")}
func describeFiles(files ...File) (texts []string) {
  for _, file := range files {
    content, _ := io.ReadAll(file)
    texts = append(texts, file.Name, plainType(file.ContentType), hex.EncodeToString(content))
  }
  return texts
}
// The standard File of TypeScript has its type in lower case, and drops one that is not printable ASCII.
func plainType(text string) string {
  if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) { return "" }
  return strings.ToLower(text)
}
func (echo) Send(_ context.Context, r *Upload) (*Received, error) {
  files := append([]File{r.Cover}, r.Pages...)
  if r.Back != nil { files = append(files, *r.Back) }
  return &Received{Note: r.Note, Files: describeFiles(files...)}, nil
}
func (echo) SendRaw(_ context.Context, r *RawUpload) (*Received, error) {
  return &Received{Note: r.Note, Files: describeFiles(r.Cover)}, nil
}
func Serve() http.Handler {
  return NewHandler(echo{}, WithParam("__user", func(ctx context.Context, _ string) (context.Context, error) { return ctx, nil }))
}`;

export const tsHandlers = (model) => `import { createListener } from "./node.js";
const describe = async (file) => [file.name, file.type, Buffer.from(await file.arrayBuffer()).toString("hex")];
const send = async ({ note, cover, pages = [], back }) => ({
  note,
  files: (await Promise.all([cover, ...pages, ...(back ? [back] : [])].map(describe))).flat(),
});
const service = { send, sendRaw: send, ${echoesOf(model).map(({ name }) => `e${name.slice(1)}: (request) => request`)} };
export const listener = createListener(service, { params: { __user() {} } });`;
