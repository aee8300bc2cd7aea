import { type Endpoint, routeName } from './endpoints';

/**
 * The `operationId` of each endpoint that has one. Throws if two routes share an id. One route can
 * be several endpoints, as `/a{/:id}` is, and those after the first get a number.
 */
export function operationIdsOf(endpoints: readonly Endpoint[]): Map<Endpoint, string> {
  const named = endpoints.flatMap((endpoint) => {
    const { operationId } = endpoint.operation;
    return operationId === undefined ? [] : [[endpoint, operationId] as const];
  });
  const firsts = new Map(named.toReversed().map(([endpoint, id]) => [id, endpoint]));
  const taken = new Set(firsts.keys());
  const uniqueId = (endpoint: Endpoint, id: string): string => {
    const first = firsts.get(id) ?? endpoint;
    if (first === endpoint) return id;
    if (first.handler !== endpoint.handler || first.route !== endpoint.route) {
      throw new TypeError(
        `toOpenApi: ${routeName(endpoint)}: the operationId "${id}" is taken by ${routeName(first)}.`,
      );
    }
    let number = 2;
    while (taken.has(`${id}${number}`)) number++;
    taken.add(`${id}${number}`);
    return `${id}${number}`;
  };
  return new Map(named.map(([endpoint, id]) => [endpoint, uniqueId(endpoint, id)]));
}
