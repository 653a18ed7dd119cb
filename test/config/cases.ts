// What both targets make of api.idl. A case loads `App`, or the config or section that `load` names, in an empty folder:
// - `files` are written below conf/, `added` and `optional` name added files, and `set` is set in code;
// - `env` and `args` are all the environment and arguments; `remote` is served over HTTP, and taken as URLs in its order;
// - `value` is a part of the result's JSON, in which each field is given whole unless it is a section, and null is unset;
// - `faults` and `warnings` are all of them, in any order: [key, origin, message]. A pattern must match, and a text be equal.
// The splitter `Points` cuts at ";". The converters read a Point from "x/y", and a Size from digits with an optional "KB".
const yaml = (text) => ({ "application.yaml": text });
const toml = (text) => ({ "application.toml": text });
const json = (text) => ({ "application.json": text });
const properties = (text) => ({ "application.properties": text });
const inFile = (name, line) => `conf/${name}:${line}`;
const name = (text) => `name: ${text}`;
const links = (count, link) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`K${i + 1}`, link(`\${K${i}}`)]));

const layers = {
  "defaults alone": {
    value: {
      port: 8080,
      name: "shop",
      timeout: "5s",
      ratio: 0.5,
      maxRetries: 3,
      level: 2,
      hosts: ["a", "b"],
      weights: [],
      quotas: {},
      workers: null,
      archive: null,
      db: { hostName: "localhost", pool_size: 4 },
    },
  },
  "code beats a default": { set: { name: "code" }, value: { name: "code" } },
  "bootstrap beats code": { set: { name: "code" }, files: { "bootstrap.yaml": name("boot") }, value: { name: "boot" } },
  "application beats bootstrap": {
    files: { "bootstrap.properties": "name=boot", ...yaml(name("app")) },
    value: { name: "app" },
  },
  "a profile beats application": {
    files: { ...properties("name=app\nprofile=dev"), "application_dev.yaml": name("dev") },
    value: { name: "dev" },
  },
  "an added file beats a profile": {
    files: { "application-dev.yaml": name("dev"), "more.yaml": name("more") },
    set: { profile: "dev" },
    added: ["conf/more.yaml"],
    value: { name: "more" },
  },
  "the environment beats an added file": {
    files: { "more.yaml": name("more") },
    added: ["conf/more.yaml"],
    env: { SHOP_NAME: "env" },
    value: { name: "env" },
  },
  "an argument beats the environment": { env: { SHOP_NAME: "env" }, args: ["--name=arg"], value: { name: "arg" } },
  "a remote source beats an argument, and the later one the earlier": {
    args: ["--name=arg"],
    remote: { "a.yaml": "name: a\nratio: 2", "b.properties": "name=b" },
    value: { name: "b", ratio: 2 },
  },
  "formats win in their order": {
    files: {
      ...yaml("name: a\nratio: 1\nsmall: 1\nworkers: 1\nmotto: a"),
      "application.yml": "name: b\nratio: 2\nsmall: 2\nworkers: 2",
      ...toml('name = "c"\nratio = 3\nsmall = 3'),
      ...json('{"name": "d", "ratio": 4}'),
      ...properties("name=e"),
    },
    value: { name: "e", ratio: 4, small: 3, workers: 2, motto: "a" },
  },
  "bootstrap may hold no expression": {
    files: { "bootstrap.yaml": '\nname: "${a:=b}"' },
    faults: [["name", inFile("bootstrap.yaml", 2), /bootstrap/]],
  },
  "an added name is expanded": {
    files: { "eu.json": '{"name": "eu"}' },
    env: { REGION: "eu" },
    added: ["conf/${REGION}.json"],
    value: { name: "eu" },
  },
  "an added file must exist": { added: ["conf/none.yaml"], faults: [["", "conf/none.yaml", /does not exist/]] },
  "an optional file need not": { optional: ["conf/none.yaml"], value: { name: "shop" } },
  "an added file needs a reader": {
    files: { "a.ini": "" },
    added: ["conf/a.ini"],
    faults: [["", "conf/a.ini", /no reader/]],
  },
  "a remote source that answers with no content": { remote: { "a.yaml": 204 }, faults: [["", /a\.yaml$/, /204/]] },
  "a remote source that fails": { remote: { "a.yaml": 503 }, faults: [["", /^http:.*a\.yaml$/, /503/]] },
};

const profileFiles = { "application_a.yaml": "name: a\nratio: 1", "application-b.toml": 'name = "b"' };
const profiles = {
  "the later profile wins": { files: profileFiles, env: { SHOP_PROFILE: "a, b" }, value: { name: "b", ratio: 1 } },
  "the highest layer names the profiles": {
    files: { ...profileFiles, ...yaml("profile: b") },
    remote: { "r.json": '{"profile": "a"}' },
    value: { name: "a" },
  },
  "profiles as a list, from an added file": {
    files: { ...profileFiles, "more.yaml": "profile: [b, a]" },
    added: ["conf/more.yaml"],
    value: { name: "a" },
  },
  "a profile's file names no profile": {
    files: { "application_a.yaml": "profile: b" },
    args: ["-profile=a"],
    faults: [["profile", inFile("application_a.yaml", 1), /own file/]],
  },
  "a profile is no path": { args: ["-profile=../x"], faults: [["profile", "argument -profile", /name/]] },
  "a profile without a file": {
    env: { SHOP_PROFILE: "prdo" },
    value: {},
    warnings: [["profile", "SHOP_PROFILE", /prdo.*no file/]],
  },
};

const environment = {
  "variables reach keys with dots, _ and capitals": {
    env: { SHOP_SERVER_PORT: "1", SHOP_MAX_RETRIES: "2", SHOP_DB_POOL_SIZE: "3", NAME: "no" },
    value: { port: 1, maxRetries: 2, db: { pool_size: 3 }, name: "shop" },
  },
  "variables reach elements": {
    env: { SHOP_HOSTS_1: "y", SHOP_HOSTS_0: "x", SHOP_REPLICAS_0_POOL_SIZE: "9" },
    value: { hosts: ["x", "y"], replicas: [{ hostName: "localhost", pool_size: 9 }] },
  },
  "variables reach entries": {
    files: yaml("quotas: {Gold-Plus: 1}"),
    env: { SHOP_QUOTAS_GOLD_PLUS: "2", SHOP_QUOTAS_FREE_TIER: "3", SHOP_SHARDS_EU_WEST_POOL_SIZE: "5" },
    value: { quotas: { "Gold-Plus": 2, free_tier: 3 }, shards: { eu_west: { hostName: "localhost", pool_size: 5 } } },
  },
  "variables reach into a type that holds itself": {
    env: { SHOP_MENU_LABEL: "a", SHOP_MENU_ITEMS_0_LABEL: "b" },
    value: { menu: { label: "a", items: [{ label: "b", items: [] }] } },
  },
  "an empty variable counts": {
    env: { SHOP_NAME: "", SHOP_HOSTS: "", SHOP_WORKERS: "", SHOP_MOTTO: "" },
    value: { name: "", hosts: [], workers: null, motto: "" },
  },
  "every form of argument": {
    args: [
      "serve",
      "-name=a=b",
      "--server.port=1",
      "-D",
      "db.host=h",
      "-v",
      "--other=1",
      "--a b=1",
      "--hosts[0]=z",
      "--",
      "--ratio=9",
    ],
    value: { name: "a=b", port: 1, db: { hostName: "h" }, hosts: ["z"], ratio: 0.5 },
  },
  "an empty argument counts, and the later wins": { args: ["--name=a", "--name="], value: { name: "" } },
};

const expansion = {
  "a default sees keys and other defaults": { args: ["-name=n"], value: { banner: "n on 8080" } },
  "expansion follows the merge": {
    files: yaml('motto: "${db.host}:${hosts[1]}"\nhosts: [p, q]\ndb.host: low'),
    env: { SHOP_DB_HOST: "high" },
    value: { motto: "high:q" },
  },
  "defaults nest, in both spellings": {
    args: ["-name=${a:=${b:x:y}}${c:}", "-server.port=${PORT:=1}"],
    env: { PORT: "99" },
    value: { name: "x:y", port: 99 },
  },
  "a default may hold braces": {
    args: ["-name=${ROUTE:=/users/{id}/a}", '-motto=${GIVEN:={"a":{}}}!'],
    env: { GIVEN: "x" },
    value: { name: "/users/{id}/a", motto: "x!" },
  },
  "a name is expanded too": {
    args: ["-name=${HOST_${STAGE}}"],
    env: { STAGE: "A", HOST_A: "h" },
    value: { name: "h" },
  },
  "a key beats a variable of its name": {
    files: yaml('name: "${who}"\nwho: key'),
    env: { who: "variable" },
    value: { name: "key" },
  },
  "$${ is text": { args: ["-name=$${a} $5 {b}"], value: { name: "${a} $5 {b}", banner: "${a} $5 {b} on 8080" } },
  "a missing name shows the chain": {
    files: properties("motto=${a}\na=${b}"),
    faults: [["motto", inFile("application.properties", 1), /motto -> a -> b/]],
  },
  "a cycle shows the chain": {
    args: ["-motto=${a}", "-a=${b}", "-b=${a}"],
    faults: [["motto", "argument -motto", /cycle.*a -> b -> a/]],
  },
  "an expression that is never closed": {
    args: ["-motto=${a"],
    faults: [["motto", "argument -motto", /never closed/]],
  },
  "a tree cannot be expanded": {
    args: ["-motto=${db}", "-db.host=h"],
    faults: [["motto", "argument -motto", /not a value/]],
  },
  "doubling is stopped": {
    env: { K0: "x", ...links(60, (last) => last + last) },
    args: ["-motto=${K60}"],
    faults: [["motto", "argument -motto", /1 MiB/]],
  },
  "doubling nothing takes no time": {
    env: { K0: "", ...links(60, (last) => last + last) },
    args: ["-motto=${K60}"],
    value: { motto: "" },
  },
  "a long chain is stopped": {
    env: { K0: "x", ...links(500, (last) => last) },
    args: ["-motto=${K500}"],
    faults: [["motto", "argument -motto", /100/]],
  },
};

const containers = {
  "lists in every spelling": {
    files: { ...yaml("hosts: [x, 'y,z']"), ...properties("weights[1]=2\nweights[0]=1") },
    value: { hosts: ["x", "y,z"], weights: [1, 2] },
  },
  "commas, with spaces": { env: { SHOP_WEIGHTS: " 1, 2 ,3" }, value: { weights: [1, 2, 3] } },
  "a higher layer replaces a list": {
    files: {
      ...yaml("hosts: [x, y, z]\nweights: [1, 2]\nreplicas: [{host: a, pool_size: 1}, {host: b}]"),
      ...json('{"weights": [], "replicas": [{"host": "c"}]}'),
    },
    env: { SHOP_HOSTS: "p" },
    value: { hosts: ["p"], weights: [], replicas: [{ hostName: "c", pool_size: 4 }] },
  },
  "a variable replaces a list, though it names one element": {
    files: yaml("area: [{x: 1, y: 2}]"),
    env: { SHOP_AREA_0_X: "3" },
    faults: [["area[0].y", "", /not set.*must have all of it/]],
  },
  "a higher layer merges a map": {
    files: { ...yaml("quotas: {a: 1, b: 2}"), ...toml("[quotas]\nb = 3\nc = 4") },
    value: { quotas: { a: 1, b: 3, c: 4 } },
  },
  "an entry's key may have dots, or be odd": {
    files: json('{"quotas": {"a.com": 1, "__proto__": 2, "雪 x": 3}}'),
    value: { quotas: JSON.parse('{"a.com": 1, "__proto__": 2, "雪 x": 3}') },
  },
  "tables of TOML": {
    files: toml('[[replicas]]\nhost = "a"\n[[replicas]]\npool_size = 1\n[codes]\n404 = "gone"'),
    value: {
      replicas: [
        { hostName: "a", pool_size: 4 },
        { hostName: "localhost", pool_size: 1 },
      ],
      codes: { 404: "gone" },
    },
  },
  "YAML's anchors and merges": {
    files: yaml("db: &d {host: h, pool_size: 1}\narchive: {<<: *d, pool_size: 2}"),
    value: { archive: { hostName: "h", pool_size: 2 } },
  },
  "null sets nothing": {
    files: { ...yaml("name: a\narchive:\n  host:\nratio: ~"), ...json('{"name": null}') },
    value: { name: "a", archive: null, ratio: 0.5 },
  },
  "a gap in a list": {
    files: properties("hosts[0]=a\nhosts[999999999]=b"),
    faults: [["hosts", /application.properties/, /\[1\]/]],
  },
  "a key that is no int": { args: ["-codes.x=1"], faults: [["codes.x", "argument -codes.x", /integer/]] },
  "a value and a tree in one file": {
    files: properties("db=x\ndb.host=y"),
    faults: [["db", /application.properties/, /both a value and a tree/]],
  },
  "a value and a tree in two layers": {
    files: yaml("name:\n  first: a"),
    env: { SHOP_NAME: "b" },
    faults: [["name", "SHOP_NAME", /both a value and a tree.*application.yaml/]],
  },
  "a list where a value belongs": {
    files: yaml("motto: [a]"),
    faults: [["motto", inFile("application.yaml", 1), /single value/]],
  },
  "a value where a section belongs": { env: { SHOP_DB: "x" }, faults: [["db", "SHOP_DB", /section/]] },
  "a splitter and converters": {
    args: ["-area=1/2;3/4", "-origin.x=5", "-origin.y=6", "-cache=2KB"],
    value: {
      area: [
        { x: 1, y: 2 },
        { x: 3, y: 4 },
      ],
      origin: { x: 5, y: 6 },
      cache: 2048,
    },
  },
  "a converter that fails": { args: ["-origin=nowhere"], faults: [["origin", "argument -origin", /Point/]] },
  "a section alone sees its config's defaults": {
    load: ["Database", "db"],
    args: ["-db.host=h:${server.port}"],
    value: { hostName: "h:8080" },
  },
  "a section alone sees its config's variables, and not the faults of other keys": {
    load: ["Database", "db"],
    files: properties("db.host=${name}\nlog=a\nlog.level=b"),
    env: { SHOP_NAME: "prod" },
    value: { hostName: "prod" },
  },
  "an element that does not exist has no defaults": {
    args: ["-name=${replicas[0].pool_size:=1}${shards.eu.pool_size:=2}${shards.us.pool_size}", "-shards.us.host=h"],
    value: { name: "124" },
  },
  "a higher layer does not hide a value and a list in one file": {
    files: properties("hosts=a\nhosts[0]=b"),
    args: ["--hosts=c"],
    faults: [["hosts", /./, /both a value and a tree/]],
  },
  "a section alone": {
    load: ["Database", "a.b"],
    files: yaml("a.b.host: h\nname: other"),
    env: { SHOP_A_B_POOL_SIZE: "7" },
    value: { hostName: "h", pool_size: 7 },
  },
};

const values = {
  "every scalar": {
    files: yaml(
      "beta: Yes\nratio: -1e3\nsmall: +127\ntimeout: 90m5s\nlevel: debug\nlaunch: 2030-01-02T03:04:05Z\nsalt: AQI=",
    ),
    value: {
      beta: true,
      ratio: -1000,
      small: 127,
      timeout: "1h30m5s",
      level: 1,
      launch: "2030-01-02T03:04:05Z",
      salt: "AQI=",
    },
  },
  "TOML's own types": {
    files: toml("launch = 2030-01-02T03:04:05Z\nbeta = true\nratio = 0.25\nworkers = 1_000"),
    value: { launch: "2030-01-02T03:04:05Z", beta: true, ratio: 0.25, workers: 1000 },
  },
  "a string stays as it is written": {
    files: { ...yaml("name: 1.10\nmotto: no"), ...json('{"db": {"host": 1.50}}') },
    value: { name: "1.10", motto: "no", db: { hostName: "1.50" } },
  },
  "a large int is exact in every format": {
    files: { ...toml("big = 9007199254740993"), ...json('{"name": 9007199254740993}') },
    args: ["-motto=${big}"],
    value: { motto: "9007199254740993", name: "9007199254740993" },
  },
  "every fault at once, each with its origin": {
    files: {
      ...yaml("\nsmall: 128\nworkers: 0x10"),
      ...toml("\n\n[db]\npool_size = 1.5"),
      ...json('{\n"timeout": 5}'),
      ...properties("#\nlevel=2"),
    },
    env: { SHOP_SERVER_PORT: "0", SHOP_RATIO: "NaN" },
    args: ["--beta=maybe", "-D", "launch=today"],
    faults: [
      ["small", inFile("application.yaml", 2), /-128 to 127/],
      ["workers", inFile("application.yaml", 3), /integer/],
      ["db.pool_size", inFile("application.toml", 4), /integer/],
      ["timeout", inFile("application.json", 2), /duration/],
      ["level", inFile("application.properties", 2), /DEBUG, INFO/],
      ["server.port", "SHOP_SERVER_PORT", /65536/],
      ["ratio", "SHOP_RATIO", /number/],
      ["beta", "argument --beta", /true or false/],
      ["launch", "argument -D launch", /time/],
    ],
  },
  "rules name the key, not the wire name": {
    files: yaml('weights:\n  - 1\n  - 0\nreplicas:\n  - host: ""'),
    faults: [
      ["weights[1]", inFile("application.yaml", 3), /\$ > 0/],
      ["replicas[0].host", inFile("application.yaml", 5), /len/],
    ],
  },
  "a rule on a section": { args: ["-window.min=11"], faults: [["window", /./, /must not end before/]] },
  "a value that does not parse breaks no rule": {
    args: ["-server.port=x", "-window.max=x", "-window.min=1"],
    faults: [
      ["server.port", "argument -server.port", /integer/],
      ["window.max", "argument -window.max", /integer/],
    ],
  },
  "what must be set": {
    load: ["Strict"],
    env: { CORNER_X: "1" },
    faults: [
      ["token", "", /not set.*TOKEN/],
      ["peers", "", /not set/],
      ["corner.y", "", /not set.*CORNER_Y/],
    ],
  },
  "a ? section needs its own settings": { args: ["-origin.x=1"], faults: [["origin.y", "", /not set/]] },
  "an unknown key is a warning": {
    files: yaml("server:\n  prot: 1\nzzz: 1\nhelper: 2\nworkers: ${helper}"),
    env: { SHOP_OTHER: "1" },
    value: { workers: 2 },
    warnings: [
      ["server.prot", inFile("application.yaml", 2), /did you mean server.port/],
      ["zzz", inFile("application.yaml", 3), /^is not a known key$/],
    ],
  },
};

/** No output of any case, be it a fault, a warning or the dump, may hold this. */
export const secret = "hunter2";
const secrets = {
  "a secret that does not parse": { env: { SHOP_PIN: secret }, faults: [["pin", "SHOP_PIN", /integer/]] },
  "a secret that looks like an expression": {
    env: { SHOP_DB_PASSWORD: `a\${${secret}}` },
    faults: [["db.password", "SHOP_DB_PASSWORD", /\$\$\{/]],
  },
  "a secret that is expanded, or expands": {
    files: yaml(`raw: ${secret}\ndb.password: \${raw}\nmotto: u:\${db.password}@h\nreplicas: [{password: ${secret}}]`),
    value: { motto: `u:${secret}@h` },
    dump: [/^motto = \*+ +# conf.application.yaml:3$/m, /^server.port = 8080 +# default$/m],
  },
  "a secret under a misspelt key": {
    files: yaml(`db.pasword: ${secret}`),
    value: {},
    warnings: [["db.pasword", /./, /db.password/]],
  },
  ...Object.fromEntries(
    Object.entries({
      yaml: `a: 1\npin: *${secret}`,
      toml: `a = 1\npin = ${secret}`,
      json: `{"a": 1,\n"pin": ${secret}}`,
      properties: `a=1\npin=\\u${secret}`,
    }).map(([format, text]) => [
      `a secret in broken ${format}`,
      { files: { [`application.${format}`]: text }, faults: [["", new RegExp(`application.${format}`), /./]] },
    ]),
  ),
};

const bomb = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join("\n");
const refused = (format, text, says) => ({
  files: { [`application.${format}`]: text },
  faults: [["", new RegExp(`^conf/application.${format}`), says]],
});
const hostile = {
  "YAML that doubles": refused("yaml", `a0: &a0 [x]\n${bomb}`, /200,000|alias/),
  "YAML that holds itself": refused("yaml", "a: &a [*a]", /./),
  "several YAML documents": refused("yaml", "name: a\n---\nname: b", /several documents/),
  "a key twice in YAML": refused("yaml", "name: a\nname: b", /twice/),
  "JSON that is cut off": refused("json", '{"name": "a", "ratio', /JSON/),
  "JSON that is no object": refused("json", "[1]", /keys/),
  "JSON that is too deep": refused("json", `{"a":${"[".repeat(50_000)}`, /100|JSON/),
  "a key that is too deep": refused("properties", `${"a.".repeat(50_000)}a=1`, /100/),
  "a file that is too large": refused("properties", `#${"x".repeat(9 << 20)}`, /8 MiB/),
};

const faulty = (files, key, says) => ({ files, faults: [[key, /./, says]] });
const awkward = {
  "a time with a space for the T": {
    files: yaml("launch: 2030-01-31 12:00:00Z"),
    value: { launch: "2030-01-31T12:00:00Z" },
  },
  "a time of TOML as a string": { files: toml("name = 2030-01-31 12:00:00"), value: { name: "2030-01-31T12:00:00" } },
  "a number in quotes": faulty(properties('workers="5"'), "workers", /without quotes/),
  "unseen spaces around a number": { env: { SHOP_WORKERS: "\ufeff5\u0085" }, value: { workers: 5 } },
  "base64 with half of its padding": faulty(properties("salt=YQ="), "salt", /base64/),
  "base64 in two alphabets": faulty(properties("salt=a+_b"), "salt", /base64/),
  "base64 for URLs": { files: properties("salt=-_8"), value: { salt: "+/8=" } },
  "half of a surrogate pair": { files: json('{"name": "\\ud800"}'), value: { name: "\ufffd" } },
  "an index with a leading zero": {
    files: properties("hosts[01]=y\nhosts[0]=x"),
    env: { SHOP_WEIGHTS_00: "1" },
    value: { hosts: ["x", "y"], weights: [1] },
  },
  "an entry that is a value and a tree": faulty(properties("quotas.a=1\nquotas.a.b=2"), "quotas.a", /value and a tree/),
  "an entry that is a value and a tree in two layers": {
    ...faulty(properties("quotas.a.b=1"), "quotas.a", /value and a tree/),
    env: { SHOP_QUOTAS_A: "2" },
  },
  "an entry that is an empty tree": faulty(yaml("quotas: {a: {}}"), "quotas.a", /single value/),
  "an entry that is a list": faulty(properties("quotas.a[0]=1"), "quotas.a", /single value/),
  "a variable that names no entry": { env: { SHOP_QUOTAS_: "1" }, value: { quotas: {} } },
  "a value in the way of a key": faulty(properties("server=1"), "server", /is a section/),
  "an empty tree beside another layer's value": {
    files: { ...yaml("name: a\nhosts: {}"), ...json('{"name": {}, "hosts": ["q"]}') },
    value: { name: "a", hosts: ["q"] },
  },
  "an expression without a name": faulty(properties("motto=${:x}"), "motto", /without a name/),
  "a section or a map that nothing sets is no name": {
    files: properties("motto=${db:x}${quotas:y}"),
    value: { motto: "xy" },
  },
  "a profile that is a tree": faulty(properties("profile.x=1"), "profile", /must be names/),
  "a profile that starts with a dot": faulty(properties("profile=.x"), "profile", /must be names/),
  "a profile twice": { set: { profile: "a,a" }, value: {}, warnings: [["profile", "code", /has no file/]] },
  "unknown keys of the code, and empty ones": {
    files: yaml("extra: []\nmine: 1"),
    set: { nmae: "x" },
    args: ["--mine=2"],
    value: {},
    warnings: [
      ["extra", inFile("application.yaml", 1), /not a known key/],
      ["nmae", "code", /did you mean name/],
    ],
  },
  "a variable overrides an undeclared key": {
    files: properties("x=1\nname=${x}"),
    env: { SHOP_X: "2" },
    value: { name: "2" },
  },
  "two byte-order marks": { files: properties("\ufeff\ufeffname=x"), value: { name: "x" } },
  "YAML that names its version": { files: yaml("%YAML 1.2\n---\nname: x"), value: { name: "x" } },
  "a text in braces that YAML takes for keys": refused("yaml", "name: {id}", /needs quotes/),
  "a null in braces": { files: yaml("db: {host: ~}"), value: { db: { hostName: "localhost" } } },
  "a string of several lines in TOML with CRLF": {
    files: toml('name = """\r\na\r\nb"""\r\n'),
    value: { name: "a\nb" },
  },
  "a control character in YAML": refused("yaml", "name: a\u0007", /control characters/),
  "a key in two spellings in YAML": refused("yaml", "db.host: a\ndb:\n  host: b", /db.host twice/),
  "a key in two spellings in TOML": refused("toml", '"db.host" = "a"\n[db]\nhost = "b"', /db.host twice/),
  "a key in two spellings in JSON": refused("json", '{"db.host": "a", "db": {"host": "b"}}', /db.host twice/),
  "JSON that is null": refused("json", "null", /keys/),
  "an index at the top": refused("properties", "[0]=x", /keys/),
  "a Markdown fence": refused("properties", "```\nname=x\n```", /Markdown fence/),
  "a no-break space beside a key": refused("properties", "name\u00a0=x", /no-break space/),
  "a no-break space after a colon": refused("yaml", "name:\u00a0a\nbeta: on", /no-break space/),
  "a no-break space in TOML": refused("toml", "workers =\u00a01", /no-break space/),
  "Windows-1252": refused("properties", Buffer.from("name=\x80", "latin1"), /not UTF-8 or ISO-8859-1/),
  "ISO-8859-1 after a byte-order mark": refused("properties", Buffer.from("\xef\xbb\xbfa=\xe9", "latin1"), /not UTF-8/),
};

// Each format as people save it: the clean result, or a fault that names the cause.
const spellings = {
  yaml: ({ name, workers, beta }) => `name: ${name}\nworkers: ${workers}\nbeta: ${beta}\n`,
  toml: ({ name, workers, beta }) => `name = "${name}"\nworkers = ${workers}\nbeta = ${beta}\n`,
  json: ({ name, workers, beta }) => `{\n"name": "${name}",\n"workers": ${workers},\n"beta": ${beta}\n}\n`,
  properties: ({ name, workers, beta }) => `name=${name}\nworkers=${workers}\nbeta=${beta}\n`,
};
const clean = { name: "café=1", workers: 10, beta: true };
const saved = Object.entries(spellings).flatMap(([format, spell]) => {
  const text = spell(clean);
  const same = (content, value = clean) => ({ files: { [`application.${format}`]: content }, value });
  const isStrict = format === "toml" || format === "json";
  return Object.entries({
    "= inside a value": same(text),
    "a byte-order mark": same(`\ufeff${text}`),
    CRLF: same(text.replaceAll("\n", "\r\n")),
    "UTF-16LE": same(Buffer.from(`\ufeff${text}`, "utf16le")),
    "UTF-16BE": same(Buffer.from(`\ufeff${text}`, "utf16le").swap16()),
    "UTF-16 without a mark": refused(format, Buffer.from(text, "utf16le"), /UTF-16/),
    "Latin-1":
      format === "properties"
        ? same(Buffer.from(text, "latin1"))
        : refused(format, Buffer.from(text, "latin1"), /not UTF-8/),
    "nothing in it": same("", { name: "shop" }),
    "010": isStrict
      ? refused(format, spell({ ...clean, workers: "010" }), /leading zero/)
      : same(spell({ ...clean, workers: "010" })),
    TRUE: isStrict
      ? refused(format, spell({ ...clean, beta: "TRUE" }), /lower case/)
      : same(spell({ ...clean, beta: "TRUE" })),
    "trailing spaces": same(text.replaceAll("\n", " \t\n")),
  }).map(([how, each]) => [`${format} with ${how}`, each]);
});

export const cases = [
  ...Object.entries({
    ...layers,
    ...profiles,
    ...environment,
    ...expansion,
    ...containers,
    ...values,
    ...secrets,
    ...hostile,
    ...awkward,
  }),
  ...saved,
];
