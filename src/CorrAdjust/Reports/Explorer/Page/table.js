const ROWS_PER_PAGE = 25;

/**
 * @param {string} name
 * @param {unknown} value
 */
function remember(name, value) {
    try {
        history.replaceState({ ...history.state, [name]: value }, "");
    } catch {
        // A page in a notebook's frame may have no history of its own.
    }
}

/**
 * Missing values come last in either direction.
 * @param {string | number | null} a
 * @param {string | number | null} b
 * @param {number} direction
 */
function compareCells(a, b, direction) {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const order = typeof a === "number" && typeof b === "number" ? a - b : String(a).localeCompare(String(b));
    return direction * order;
}

/**
 * A table that sorts by a click on a heading, and filters by any text in a row.
 * @template Row
 * @param {string} name
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 * @param {boolean} hasFilter
 */
function sortableTable(name, columns, rows, hasFilter = true) {
    /** @type {{filter: string, column: number, direction: number, limit: number}} */
    const state = { filter: "", column: -1, direction: 1, limit: ROWS_PER_PAGE, ...history.state?.[name] };
    const kinds = columns.map((column) => (rows.some((row) => typeof column.value(row) === "number") ? "number" : ""));
    const filter = html("input", { type: "search", placeholder: "Filter", "aria-label": `Filter ${name}` });
    const count = html("span", { class: "aside", role: "status" });
    const body = html("tbody", {});
    const more = button("Show more", () => {
        const shown = body.rows.length;
        change({ limit: 4 * state.limit });
        body.rows[shown].tabIndex = -1;
        body.rows[shown].focus();
    });
    const headings = columns.map((column, n) =>
        html(
            "th",
            { scope: "col", class: kinds[n] },
            button(column.heading, () => sortBy(n)),
        ),
    );

    /** @param {number} column */
    function sortBy(column) {
        change({ column, direction: column === state.column ? -state.direction : 1 });
    }

    /**
     * The history keeps it, so that Back finds the table as it was left.
     * @param {Partial<typeof state>} changes
     */
    function change(changes) {
        remember(name, Object.assign(state, changes));
        fill();
    }

    /** @param {Row} row */
    function rowOf(row) {
        const cells = columns.map((column) => column.show?.(row) ?? String(column.value(row) ?? ""));
        return html("tr", {}, ...cells.map((cell, n) => html("td", { class: kinds[n] }, cell)));
    }

    function fill(limit = state.limit) {
        const { column, direction } = state;
        const value = columns[column]?.value;
        const sorted = value ? [...rows].sort((a, b) => compareCells(value(a), value(b), direction)) : rows;
        for (const heading of headings) heading.removeAttribute("aria-sort");
        headings[column]?.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
        const wanted = state.filter.trim().toLowerCase();
        const matching = sorted.filter((row) =>
            columns.some((column) =>
                String(column.value(row) ?? "")
                    .toLowerCase()
                    .includes(wanted),
            ),
        );
        body.replaceChildren(...matching.slice(0, limit).map(rowOf));
        count.textContent = `${Math.min(limit, matching.length)} of ${matching.length} rows`;
        more.hidden = matching.length <= limit;
    }

    filter.value = state.filter;
    filter.addEventListener("input", () => change({ filter: filter.value }));
    addEventListener("beforeprint", () => body.isConnected && fill(rows.length));
    fill();
    const table = html("table", { "aria-label": name }, html("thead", {}, html("tr", {}, ...headings)), body);
    return html(
        "div",
        {},
        hasFilter ? html("div", { class: "tools" }, filter, count) : "",
        html("div", { class: "scroll" }, table),
        more,
    );
}
