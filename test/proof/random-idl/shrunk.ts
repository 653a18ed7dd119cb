/** The least IDL that shows each fault that a random project has found. */
export const shrunk: Record<string, string> = {
  required_pointer: `type A { required int a (go.type="*int32") }
    rpc F(A) A { route="POST /" }`,
};
