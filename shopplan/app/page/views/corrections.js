// How a file was read, with the controls to correct it. Each change reads the file again.

import { Field, Select, Table, Zones, html, useState } from "../ui.js";
import { fieldWords } from "./field-words.js";

const FORMATS = {
  json: "JSON",
  csv: "CSV",
  xlsx: "Excel",
  xls: "Excel 97",
  ods: "OpenDocument",
  jobshop: "job-shop text",
  taillard: "Taillard text",
  fjs: "FJS text",
};
const DATE_ORDERS = [
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
  ["ymd", "Year, month, day"],
];
const DECIMAL_MARKS = [
  [".", "Point: 1.5"],
  [",", "Comma: 1,5"],
];
const TIME_UNITS = [
  ["second", "Seconds"],
  ["minute", "Minutes"],
  ["hour", "Hours"],
];

function Columns({ reading, chosen, onChange }) {
  const fields = reading.fields.filter((field) => field !== "operation").map((field) => [field, fieldWords(field)]);
  const areSeveral = reading.sheets.length > 1;
  const meaning = (column) => {
    const place = column.sheet ? `${column.sheet}!${column.column}` : column.column;
    return html`
      <${Select}
        aria-label="Read ${column.header || column.column}${areSeveral ? ` of ${column.sheet}` : ""} as"
        value=${chosen[place] ?? column.field ?? "ignore"}
        choices=${[["ignore", fieldWords("ignore")], ...fields]}
        onPick=${(field) => onChange({ ...chosen, [place]: field })}
      />
      ${column.unit && html`<span class="quiet"> in ${column.unit}s</span>`}
    `;
  };
  return reading.sheets.map(
    (sheet) => html`
      ${areSeveral && html`<h3>${sheet}</h3>`}
      <${Table}
        rows=${reading.columns.filter((column) => column.sheet === sheet)}
        columns=${[
          ["Column", (column) => column.header || column.column],
          ["First value", (column) => column.example, "quiet"],
          ["Read as", meaning],
        ]}
      />
    `,
  );
}

export function Corrections({ reading, hasFailed, options, onChange }) {
  const isTable = reading?.columns.length > 0;
  const [startsOpen] = useState(hasFailed || isTable);
  const pick = (name, label, choices, automatic = "From the file") => {
    const found = choices.find(([value]) => value === reading?.[name]);
    const first = ["", found && !options[name] ? `${automatic} (${found[1].toLowerCase()})` : automatic];
    const onPick = (value) => onChange({ [name]: value });
    return html`<${Field} label=${label}
      ><${Select} value=${options[name] ?? ""} choices=${[first, ...choices]} onPick=${onPick}
    /><//>`;
  };
  const type = (name, label, attributes) => html`
    <${Field} label=${label}>
      <input ...${attributes} onChange=${(event) => onChange({ [name]: event.target.value })} />
    <//>
  `;
  const facts = [
    FORMATS[reading?.format],
    reading?.encoding,
    reading?.header_row && `header in row ${reading.header_row}`,
  ];
  return html`
    <details open=${startsOpen || hasFailed}>
      <summary>How it was read <span class="quiet">${facts.filter(Boolean).join(" · ")}</span></summary>
      <div class="fields">
        ${type("start", "Plan from", { type: "datetime-local", defaultValue: options.start ?? reading?.start?.slice(0, 16) ?? "" })}
        ${type("timezone", "Time zone", { list: "zones", defaultValue: options.timezone ?? reading?.timezone ?? "", placeholder: "UTC" })}
        ${isTable && pick("date_order", "Dates", DATE_ORDERS)}
        ${isTable && pick("decimal", "Decimal mark", DECIMAL_MARKS)}
        ${isTable && pick("time_unit", "Times without a unit", TIME_UNITS, "Default")}
        ${(options.sheet || (hasFailed && (reading?.sheet || !reading))) && type("sheet", "Sheet to read", { defaultValue: options.sheet ?? "" })}
        ${
          isTable &&
          html`<${Field}
            label=${options.routings ? `Second file: ${options.routings.name}` : "Routings, if in another file"}
          >
            <input type="file" onChange=${({ target }) => onChange({ routings: target.files[0] })} />
          <//>`
        }
      </div>
      <${Zones} />
      ${
        isTable &&
        html`<${Columns} reading=${reading} chosen=${options.column} onChange=${(column) => onChange({ column })} />`
      }
    </details>
  `;
}
