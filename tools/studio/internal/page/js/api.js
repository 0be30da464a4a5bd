/** A Refusal is the server's reason for not doing something. Status 0 means that it did not answer. */
export class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * Calls the server. The token is in the page's own path, so relative addresses carry it.
 * @param {string} name @param {object} [request] @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function call(name, request = {}, signal) {
  let response;
  try {
    response = await fetch(`api/${name}`, { method: "POST", body: JSON.stringify(request), headers: { "Content-Type": "application/json" }, signal });
  } catch {
    throw new Refusal("Tactus does not answer. It may have been stopped.", 0);
  }
  const text = await response.text();
  if (response.ok) return JSON.parse(text);
  throw new Refusal(text.startsWith("{") ? JSON.parse(text).error : text, response.status);
}
