/**
 * Tarjan's strongly connected components, each after all that it leads to. It keeps its own stack, because a long
 * chain of types would overflow the call stack.
 */
export function stronglyConnected<T>(roots: Iterable<T>, successors: (node: T) => T[]): T[][] {
  const components: T[][] = [];
  const order = new Map<T, number>();
  const open: T[] = [];
  const path: { node: T; pending: T[]; lowest: number; base: number }[] = [];
  const enter = (node: T): void => {
    path.push({ node, pending: successors(node).toReversed(), lowest: order.size, base: open.length });
    order.set(node, order.size);
    open.push(node);
  };
  for (const root of roots) {
    if (!order.has(root)) enter(root);
    for (let step; (step = path.at(-1));) {
      if (step.pending.length) {
        const next = step.pending.pop()!;
        if (order.has(next)) step.lowest = Math.min(step.lowest, order.get(next)!);
        else enter(next);
        continue;
      }
      path.pop();
      if (step.lowest === order.get(step.node)) {
        const component = open.splice(step.base);
        for (const node of component) order.set(node, Infinity);
        components.push(component);
      } else path.at(-1)!.lowest = Math.min(path.at(-1)!.lowest, step.lowest);
    }
  }
  return components;
}
