/**
 * The effect, and whether it is a link.
 * @param {Test | undefined} test
 */
function briefly(test) {
    if (!test) return "not tested";
    const level = test.verdict !== "none" && test.higherIn !== null ? `, higher in ${test.higherIn}` : "";
    return `${test.effect}${level}`;
}

/**
 * With each module's link to a trait, or with null its surest specific link.
 * @param {Network} network
 * @param {Module[]} modules
 * @param {string} name
 * @param {string | null} trait
 */
function moduleTable(network, modules, name, trait) {
    const testOf = (/** @type {Module} */ module) =>
        module.links.find((link) => (trait === null ? link.verdict === "specific" : link.variable === trait));
    /** @type {Column<Module>[]} */
    const ofTrait = [
        { heading: "Verdict", value: (module) => testOf(module)?.verdict ?? null },
        {
            heading: "padj",
            value: (module) => testOf(module)?.padj ?? null,
            show: (module) => probability(testOf(module)?.padj ?? null),
        },
    ];
    /** @type {Column<Module>[]} */
    const columns = [
        { heading: "Module", value: (module) => module.number, show: (module) => moduleLink(module.number) },
        { heading: "Genes", value: (module) => module.members.length },
        {
            heading: "Hubs",
            value: (module) => network.hubNames(module, 4),
            show: (module) => withCommas(module.members.slice(0, 4).map((hub) => featureLink(network, hub))),
        },
        { heading: "Label", value: (module) => module.label || null },
        {
            heading: "Surest specific link",
            value: (module) => (trait === null ? (testOf(module)?.variable ?? null) : null),
        },
        {
            heading: "Effect",
            value: (module) => testOf(module)?.strength ?? null,
            show: (module) => (testOf(module) ? briefly(testOf(module)) : ""),
        },
        ...(trait === null ? [] : ofTrait),
        decimalColumn("Stability", (module) => module.stability),
    ];
    const used = columns.filter((column) => modules.some((module) => column.value(module) !== null));
    const rows = trait === null ? modules : [...modules].sort((a, b) => doubtOf(testOf(a)) - doubtOf(testOf(b)));
    return sortableTable(name, used, rows);
}

/**
 * @param {Network} network
 * @param {URLSearchParams} selection
 * @returns {View}
 */
function overview(network, selection) {
    const { modules } = network.data;
    if (modules.length === 0)
        return { title: "No modules", content: [html("p", {}, "Search for a gene to see its partners.")] };

    const traits = [...new Set(modules.flatMap((module) => module.links.map((link) => link.variable)))];
    const chooser = html(
        "select",
        { id: "trait" },
        ...["the surest of each", ...traits].map((name) => html("option", {}, name)),
    );
    chooser.selectedIndex = 1 + traits.indexOf(selection.get("trait") ?? "");
    const table = html("div", {});
    const draw = () =>
        table.replaceChildren(moduleTable(network, modules, "modules", traits[chooser.selectedIndex - 1] ?? null));
    chooser.addEventListener("change", () => {
        history.replaceState(null, "", addressOf({ trait: traits[chooser.selectedIndex - 1] ?? "" }));
        draw();
    });
    draw();
    const tools = html("div", { class: "tools" }, html("label", { for: "trait" }, "Links to the trait"), chooser);
    return { title: "The modules", content: [...(traits.length > 0 ? [tools] : []), table, moduleMap(network)] };
}
