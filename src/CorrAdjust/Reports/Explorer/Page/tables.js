// Gives the tables that the page was written with the explorer's sorting, filter and links.

const FEWEST_ROWS_TO_SORT = 6;

/** What a column's cells lead to, by its heading. */
const LINKED_HEADINGS = new Map([
    ["Module", "module"],
    ["Hubs", "gene"],
    ["Feature 1", "gene"],
    ["Feature 2", "gene"],
    ["Name", "gene"],
    ["Largest loadings", "gene"],
]);

/**
 * @param {string} text
 * @param {string | undefined} kind
 * @param {string | null} page
 */
function linkedCell(text, kind, page) {
    if (!kind || page === null || !text) return text;
    return withCommas(text.split(", ").map((each) => html("a", { href: page + addressOf({ [kind]: each }) }, each)));
}

/**
 * The page that shows a table's modules and genes: an explorer, this page itself (""), or none.
 * @param {HTMLTableElement} table
 */
function pageLinkedFrom(table) {
    if (table.closest("[data-listed-here]")) return "";
    return table.closest("[data-explorer]")?.getAttribute("data-explorer") || null;
}

/**
 * @param {HTMLTableElement} table
 * @param {number} position
 */
function improveTable(table, position) {
    const [header, ...rows] = [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent ?? ""));
    const page = pageLinkedFrom(table);
    /** @type {Column<string[]>[]} */
    const columns = header.map((heading, n) => {
        const isNumber = table.rows[0].cells[n].className === "number";
        return {
            heading,
            value: (row) => (row[n] === "" ? null : isNumber ? Number(row[n].replaceAll(",", "")) : row[n]),
            show: (row) => linkedCell(row[n], LINKED_HEADINGS.get(heading), page),
        };
    });
    table.parentElement?.replaceWith(
        sortableTable(`table ${position + 1}`, columns, rows, rows.length >= FEWEST_ROWS_TO_SORT),
    );
}

/** @type {NodeListOf<HTMLTableElement>} */ (document.querySelectorAll(".written > table")).forEach(improveTable);
