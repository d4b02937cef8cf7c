// The public API, and the state of our connection to it.

const KEY_STORE = "shopplan-key";
const RETRY_MS = 1000;

export const connection = new EventTarget();
let keyRequest = null;

class ApiError extends Error {
  constructor(status, problem) {
    super(problem.detail);
    this.status = status;
    this.problem = problem;
  }

  /** Whether trying again later may help. */
  get isPassing() {
    return this.status === 0 || this.status >= 502;
  }
}

const announce = (name, detail) => connection.dispatchEvent(new CustomEvent(name, { detail }));
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Every request that meets a 401 waits for the same answer from the user. */
function askForKey(wasRefused) {
  keyRequest ??= new Promise((resolve) => announce("key", { wasRefused, resolve })).then((key) => {
    sessionStorage.setItem(KEY_STORE, key);
    keyRequest = null;
  });
  return keyRequest;
}

async function request(path, options = {}) {
  const key = sessionStorage.getItem(KEY_STORE);
  let answer;
  try {
    answer = await fetch(path, { ...options, headers: { ...options.headers, ...(key && { "X-API-Key": key }) } });
  } catch (error) {
    if (options.signal?.aborted) throw error;
    announce("online", false);
    throw new ApiError(0, { detail: "Shopplan cannot be reached. Try again when it is back." });
  }
  announce("online", true);
  if (answer.status === 401) {
    if (key === sessionStorage.getItem(KEY_STORE)) await askForKey(Boolean(key));
    return request(path, options);
  }
  if (answer.ok) return answer;
  const fallback = { detail: `The service answered with status ${answer.status}.` };
  throw new ApiError(answer.status, await answer.json().catch(() => fallback));
}

/** Keeps trying while the service is away. */
export async function get(path, signal) {
  for (;;) {
    try {
      return await (await request(path, { signal })).json();
    } catch (error) {
      if (signal?.aborted || error.isPassing === false) throw error;
      await pause(RETRY_MS);
    }
  }
}

export async function upload(file, options, routings) {
  const form = new FormData();
  form.append("file", file);
  if (routings) form.append("routings", routings);
  const query = new URLSearchParams(options.filter(([, value]) => value));
  return (await request(`v1/instances?${query}`, { method: "POST", body: form })).json();
}

export const uploadShop = async (file, name) =>
  (await request(`v1/shops?${new URLSearchParams({ name })}`, { method: "POST", body: file })).json();

async function send(method, path, body) {
  const headers = { "Content-Type": "application/json" };
  return (await request(path, { method, headers, body: JSON.stringify(body) })).json();
}
export const post = (path, body) => send("POST", path, body);
export const put = (path, body) => send("PUT", path, body);
export const remove = (path) => request(path, { method: "DELETE" });

/** Through fetch, because a plain link cannot carry the key. The service names the file, but for JSON. */
export async function download(path, fallbackName) {
  const answer = await request(path);
  const given = answer.headers.get("Content-Disposition") ?? "";
  const name = (given.match(/filename\*=UTF-8''(.+)/) ?? given.match(/filename="(.+?)"/))?.[1];
  const address = URL.createObjectURL(await answer.blob());
  const link = { href: address, download: name ? decodeURIComponent(name) : fallbackName };
  Object.assign(document.createElement("a"), link).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** Calls back with batches of generations until the run ends. EventSource cannot carry the key either. */
export async function followGenerations(runId, onGenerations, signal) {
  let last = 0;
  while (!signal.aborted) {
    try {
      const answer = await request(`v1/runs/${runId}/events`, { headers: { "Last-Event-ID": last }, signal });
      const reader = answer.body.pipeThrough(new TextDecoderStream()).getReader();
      let unread = "";
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        const events = (unread + chunk.value).split("\n\n");
        unread = events.pop();
        const named = (name) => events.filter((event) => event.split("\n").includes(`event: ${name}`));
        const generations = named("generation").map((event) => JSON.parse(event.match(/^data: (.*)$/m)[1]));
        last = generations.at(-1)?.generation ?? last;
        if (generations.length) onGenerations(generations);
        if (named("end").length) return;
      }
    } catch (error) {
      if (error.isPassing === false) return;
    }
    await pause(RETRY_MS);
  }
}
