export const item = (fields = {}) => ({ name: 'Cup', quantity: 1, priceCents: 10_50, weightGrams: 180, ...fields });
export const order = (id: string, fields = {}) => ({ id, customer: 'Café', items: [item()], ...fields });

export function clientOf(origin: string, tenant: string | null = 'high-street') {
  async function call(path: string, init: RequestInit = {}) {
    const headers = { ...init.headers, ...(tenant !== null && { 'X-Tenant': tenant }) };
    const response = await fetch(origin + path, { ...init, headers });
    const location = response.headers.get('Location') ?? undefined;
    return { status: response.status, location, body: (await response.json()) as any };
  }
  const post = (body: any, type = 'application/json', signal?: AbortSignal) =>
    call('/orders', { method: 'POST', headers: { 'Content-Type': type }, body, signal });

  return {
    get: call,
    post,
    place: (placed: unknown, signal?: AbortSignal) => post(JSON.stringify(placed), undefined, signal),
    as: (other: string | null) => clientOf(origin, other),
  };
}
