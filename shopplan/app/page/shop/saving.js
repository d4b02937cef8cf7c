// Changing a stored shop without losing what somebody else changes meanwhile.

import { get, put } from "../api.js";
import { isSame } from "../day/merge.js";

const MOST_TRIES = 5;

export const listShops = async (signal) => (await get("v1/shops?limit=1000", signal)).items;

/** `changed(shop)` is given the newest, with its name, and again if that was not the newest any more. */
export async function changeShop(id, changed) {
  for (let tries = 1; ; tries++) {
    const { shop, name, revision } = await get(`v1/shops/${id}`);
    const latest = { ...shop, name };
    const wanted = changed(structuredClone(latest));
    if (isSame(wanted, latest)) return;
    try {
      return void (await put(`v1/shops/${id}?revision=${revision}`, wanted));
    } catch (error) {
      if (error.status !== 409 || tries === MOST_TRIES || (await get(`v1/shops/${id}`)).revision === revision)
        throw error;
    }
  }
}

export const keepRoutings = (id, routings) =>
  changeShop(id, (shop) => {
    const byItem = new Map([...(shop.routings ?? []), ...routings].map((routing) => [routing.item, routing]));
    return { ...shop, routings: [...byItem.values()] };
  });
