export const options = {
  validators: { Divides: (a: number, b: number) => b % a === 0 },
  cors: { origins: ["https://app.example"] },
};

export const handlers = {
  numbers: async ({ n }) => [...Array(n).keys()],
  async maybe() {},
  async *words({ n }) {
    yield "a\r\nevent: end";
    if (n > 0) throw new Error("private detail");
  },
};
