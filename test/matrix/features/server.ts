import { codecs } from "./codecs.js";
import {
  ClosedError,
  OutOfStockError,
  StatusError,
  type Order,
  type Resume,
  type Upload,
  type Wanted,
} from "./gen/index.js";
import type { Context, ServerOptions, ShopService } from "./gen/server.js";

/** Gives what the hooks were handed. */
const seen = (_: unknown, { locals }: Context) => ({ values: String(locals["seen"] ?? "") });

function hook(value: string, ctx: Context) {
  if (value === "bad") throw new StatusError("permission_denied");
  ctx.locals["seen"] = `${seen(null, ctx).values}<${value}>`;
}

export const options: ServerOptions = {
  params: { __token: hook, __login: hook, __key: hook, __tenant: hook, __session: hook },
  codecs,
  maxUploadSize: 4 << 20,
  remoteAddress: () => "127.0.0.1:1",
};

const echo = <T>(req: T) => req;

function buy({ sku }: Order): never {
  throw sku ? new OutOfStockError({ sku, left: [1, 2], color: "GREEN" }) : new ClosedError({});
}

async function describe(title: string, ...files: File[]) {
  const lineOf = async (file: File) =>
    [file.name, file.type, file.size, Buffer.from(await file.arrayBuffer()).toString("base64")].join("|");
  return [title, ...(await Promise.all(files.map(lineOf)))];
}

const send = ({ title, cover, back, pages }: Upload) =>
  back ? describe(`${title} with a back`, cover, back, ...pages) : describe(title, cover, ...pages);

const download = ({ name, contentType, content, times }: Wanted) =>
  new File([Buffer.alloc(content.length * times, content)], name, { type: contentType });

async function* steps({ to, last = -1 }: Resume) {
  for (let n = last + 1; n < to; n++) yield { n, text: "雪" };
}

export const service: ShopService = {
  getMessage: echo,
  saveUser: echo,
  createUser: echo,
  setNames: echo,
  setOwner: echo,
  setLevel: echo,
  noBody: echo,
  asJson: echo,
  asForm: echo,
  asParts: echo,
  fieldAsForm: echo,
  small: echo,
  change: echo,
  changeByForm: echo,
  changeByQuery: echo,
  changeNick: echo,
  version: echo,
  whoAmI: echo,
  decode: echo,
  decodePath: echo,
  withBearer: seen,
  withBasic: seen,
  withKey: seen,
  withSession: seen,
  enqueue() {},
  slow: ({ signal }) => new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason))),
  peek: () => ({ etag: "v1", links: [], at: "0001-01-01T00:00:00Z", n: 1 }),
  buy,
  async *track(req) {
    for (let n = 0; n < req.after; n++) yield { n, text: "" };
    buy(req);
  },
  send,
  sendSmall: send,
  sendRaw: ({ title, content }) => describe(title, content),
  download,
  fetch: (req) => ({ etag: "v1", content: download(req) }),
  steps,
  postSteps: steps,
  async *unnumbered({ to }) {
    for (let age = 0; age < to; age++) yield { name: "", age };
  },
  async *labelled({ ids, last }) {
    for (const id of ids.slice(ids.indexOf(last) + 1)) yield { id };
  },
};
