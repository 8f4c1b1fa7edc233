/**
 * Whether the text has each word of the query. A longer word may be only a start, and IL-12 is also IL12.
 * @param {string} query
 * @param {string} text
 */
function hasWords(query, text) {
    const wordsOf = (/** @type {string} */ any) =>
        any
            .toLowerCase()
            .split(/[^\p{L}\p{N}]+/u)
            .filter(Boolean);
    const [wanted, words] = [wordsOf(query), wordsOf(text)];
    const has = (/** @type {string} */ part) =>
        words.some((word) => (part.length > 2 ? word.startsWith(part) : word === part));
    return wanted.length > 0 && (wanted.every(has) || has(wanted.join("")));
}

/**
 * @param {Network} network
 * @param {number[]} features
 */
function geneTable(network, features) {
    const { ids, module } = network.data;
    /** @type {Column<number>[]} */
    const columns = [
        {
            heading: "Gene",
            value: (feature) => network.nameOf(feature),
            show: (feature) => featureLink(network, feature),
        },
        { heading: "Id", value: (feature) => ids[feature] },
        {
            heading: "Module",
            value: (feature) => module[feature] || null,
            show: (feature) => moduleLink(module[feature]),
        },
    ];
    return sortableTable("matches", columns, features);
}

/**
 * Genes, modules and enriched sets.
 * @param {Network} network
 * @param {string} text
 * @returns {View}
 */
function searchView(network, text) {
    const { exact, all } = network.search(text);
    const modules = network.data.modules.filter(
        (module) => text.replace(/^module\s*/i, "") === String(module.number) || hasWords(text, module.label),
    );
    const sets = network.data.modules
        .flatMap((module) => module.sets.filter((set) => hasWords(text, set.name)).map((set) => ({ ...set, module })))
        .sort((a, b) => a.padj - b.padj);
    /** @type {Column<typeof sets[number]>} */
    const ofModule = {
        heading: "Module",
        value: (set) => set.module.number,
        show: (set) => moduleLink(set.module.number),
    };
    /** @type {[string, number, () => Node][]} */
    const parts = [
        [exact.length > 0 ? "Genes" : "Genes with a similar name", all.length, () => geneTable(network, all)],
        ["Modules", modules.length, () => moduleTable(network, modules, "found", null)],
        ["Enriched sets", sets.length, () => sortableTable("sets", [ofModule, ...SET_COLUMNS], sets)],
    ];
    const found = parts.flatMap(([heading, count, table]) => (count > 0 ? [html("h3", {}, heading), table()] : []));
    const absence = exact.length > 0 ? [] : [html("p", {}, `The network has no gene with the name or id “${text}”.`)];
    return { title: `What matches “${text}”`, content: [...absence, ...found] };
}
