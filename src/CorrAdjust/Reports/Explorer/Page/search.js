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
 * Several genes, as in "TP53, MYC". Null unless the text is such a list.
 * @param {Network} network
 * @param {string} text
 * @returns {View | null}
 */
function listView(network, text) {
    const names = [...new Set(text.split(/[\s,;]+/).filter(Boolean))];
    const matches = names.map((name) => network.search(name).exact);
    const absent = names.filter((_, n) => matches[n].length === 0);
    const isList = /[,;]/.test(text) ? absent.length < names.length : 2 * absent.length < names.length;
    if (names.length < 2 || !isList || network.search(text).exact.length > 0) return null;

    const absence =
        absent.length === 0 ? [] : [html("p", {}, `The network has no gene with these names: ${absent.join(", ")}.`)];
    return { title: `${names.length} genes`, content: [...absence, geneTable(network, [...new Set(matches.flat())])] };
}

/**
 * Genes, modules and enriched sets.
 * @param {Network} network
 * @param {string} text
 * @returns {View}
 */
function searchView(network, text) {
    const listed = listView(network, text);
    if (listed) return listed;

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

    // Words that find modules or sets were hardly meant as a gene, unless some genes have a similar name.
    const seemsGene = all.length > 0 || modules.length + sets.length === 0;
    return { title: `What matches “${text}”`, content: seemsGene ? [...absence, ...found] : [...found, ...absence] };
}
