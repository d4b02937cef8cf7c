// The stored shops.

import { uploadShop } from "../api.js";
import { Failure, Pending, Table, html, useAction, useLoad, useRef } from "../ui.js";
import { stemOf } from "../words.js";
import { listShops } from "./saving.js";

export function ShopList() {
  const { value: shops, error } = useLoad(listShops, []);
  const input = useRef();
  const [read, reading] = useAction(async ({ target }) => {
    const [file] = target.files;
    target.value = "";
    location.hash = `#/shops/${(await uploadShop(file, stemOf(file))).id}`;
  });
  if (!shops) return html`<${Pending} title="The shops cannot be shown." error=${error} />`;
  return html`
    <div class="narrow">
      <div class="heading title">
        <h1>Shops</h1>
        <input ref=${input} type="file" hidden onChange=${read} />
        <button onClick=${() => input.current.click()}>From a workbook</button>
        <a class="button primary" href="#/shops/new">Enter a shop</a>
      </div>
      <p class="lead">Enter machines, shifts, holidays and people once. After that, an order list is enough.</p>
      <${Failure} title="No shop was made of that file." error=${reading.error} />
      ${
        shops.length > 0 &&
        html`<section class="card">
          <${Table}
            rows=${d3.sort(shops, (shop) => shop.name.toLowerCase())}
            columns=${[
              ["Shop", ({ id, name }) => html`<a href="#/shops/${id}">${name}</a>`],
              [
                "Orders",
                ({ id, name }) => html`<a href="#/new/${id}" aria-label="Upload orders for ${name}">Upload orders</a>`,
                "number bare",
              ],
            ]}
          />
        </section>`
      }
    </div>
  `;
}
