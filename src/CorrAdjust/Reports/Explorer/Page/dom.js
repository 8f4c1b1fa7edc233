// Elements are only ever built from nodes and strings, so users' text stays text.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function filled(node, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
    node.append(...children);
    return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...(Node | string)} children
 */
function html(tag, attributes, ...children) {
    return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {...(Node | string)} children
 */
function svg(tag, attributes, ...children) {
    return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} id */
function byId(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {Record<string, string>} selection */
function addressOf(selection) {
    return `#${new URLSearchParams(selection)}`;
}

/**
 * @param {string} text
 * @param {() => void} action
 */
function button(text, action) {
    const node = html("button", { type: "button" }, text);
    node.addEventListener("click", action);
    return node;
}

/** @param {(Node | string)[]} items */
function withCommas(items) {
    return html("span", {}, ...items.flatMap((item, n) => (n === 0 ? [item] : [", ", item])));
}

/** @param {number | null} value */
function decimal(value) {
    return value === null
        ? ""
        : value
              .toFixed(2)
              .replace(/^-(?=0\.00$)/, "")
              .replace("-", "−");
}

/** @param {number | null} value */
function fromHundredths(value) {
    return value === null ? null : value / 100;
}

/** @param {number | null} value */
function probability(value) {
    if (value === null) return "";
    return value >= 0.001 ? value.toPrecision(2) : value.toExponential(0);
}

/**
 * @param {string} text
 * @param {number} longest
 */
function shortened(text, longest) {
    const letters = [...text];
    return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : text;
}

/**
 * As the tool writes a cell: a spreadsheet must not run it, nor take it for two.
 * @param {string | number | null} value
 */
function fileCell(value) {
    if (typeof value !== "string") return String(value ?? "");
    const harmless = /^'*\s*[=+\-@]./.test(value) ? `'${value}` : value;
    return /["\t\r\n]/.test(harmless) ? `"${harmless.replaceAll('"', '""')}"` : harmless;
}

/**
 * @param {string} name
 * @param {(string | number | null)[][]} rows
 */
function download(name, rows) {
    const text = rows.map((row) => `${row.map(fileCell).join("\t")}\n`).join("");
    const address = URL.createObjectURL(new Blob([text], { type: "text/tab-separated-values" }));
    html("a", { href: address, download: name }).click();
}
