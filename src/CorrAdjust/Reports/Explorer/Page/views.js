/** @typedef {{title: string, content: Node[]}} View */

/**
 * @param {Network} network
 * @param {number} feature
 */
function featureLink(network, feature) {
    return html("a", { href: network.addressOfFeature(feature) }, network.nameOf(feature));
}

/**
 * @param {number} module
 * @param {string} text
 */
function moduleLink(module, text = String(module)) {
    return module > 0 ? html("a", { href: addressOf({ module: String(module) }) }, text) : "none";
}

/**
 * Underscores would keep a long name from wrapping.
 * @param {string} name
 */
function setName(name) {
    return name.replaceAll("_", " ");
}

/** @param {Test} test */
function describeTest(test) {
    const levels = test.levelsThatDiffer ?? (test.higherIn === null ? null : `higher in ${test.higherIn}`);
    const verdicts = {
        specific: [levels, "a specific link"],
        broad: [
            levels,
            "a broad link: the trait goes with a shift of the whole transcriptome, which may be real, or a batch",
        ],
        none: ["not significant"],
    };
    return [test.effect, `padj ${probability(test.padj)}`, ...verdicts[test.verdict]].filter(Boolean).join(", ");
}

/**
 * @template Row
 * @param {string} heading
 * @param {(row: Row) => number | null} value
 * @returns {Column<Row>}
 */
function decimalColumn(heading, value) {
    return { heading, value, show: (row) => decimal(value(row)) };
}

/**
 * @param {Network} network
 * @returns {View}
 */
function overview(network) {
    const { modules } = network.data;
    if (modules.length === 0)
        return { title: "No modules", content: [html("p", {}, "Search for a gene to see its partners.")] };

    const bestTest = (/** @type {Module} */ module) => module.links.find((link) => link.verdict === "specific");
    /** @type {Column<Module>[]} */
    const columns = [
        { heading: "Module", value: (module) => module.number, show: (module) => moduleLink(module.number) },
        { heading: "Genes", value: (module) => module.members.length },
        decimalColumn("Stability", (module) => module.stability),
        {
            heading: "Hubs",
            value: (module) => network.hubNames(module, 4),
            show: (module) => withCommas(module.members.slice(0, 4).map((hub) => featureLink(network, hub))),
        },
        { heading: "Surest specific link", value: (module) => bestTest(module)?.variable ?? null },
        { heading: "Its effect", value: (module) => bestTest(module)?.effect ?? null },
        {
            heading: "Most enriched set",
            value: (module) => (module.sets.length > 0 ? setName(module.sets[0].name) : null),
        },
    ];
    const used = columns.filter((column) => modules.some((module) => column.value(module) !== null));
    return { title: "The modules", content: [moduleMap(network), sortableTable("modules", used, modules)] };
}

/**
 * @param {Network} network
 * @param {string} text
 * @returns {View}
 */
function searchView(network, text) {
    const { all } = network.search(text);
    const title = `Genes that match “${text}”`;
    if (all.length === 0) return { title, content: [html("p", {}, "The network has no such name or id.")] };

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
    return { title, content: [sortableTable("matches", columns, all)] };
}

/**
 * @param {Network} network
 * @param {number} feature
 * @returns {View}
 */
function featureView(network, feature) {
    const { ids, module, modules, confidence } = network.data;
    const name = network.nameOf(feature);
    const title = name === ids[feature] ? name : `${name} (${ids[feature]})`;
    const partners = network.partnersOf(feature);
    if (partners.length === 0)
        return { title, content: [html("p", {}, "It does not vary in these samples, so it has no partners.")] };

    const own = modules[module[feature] - 1];
    const sureness =
        confidence[feature] === null ? "" : `, with a confidence of ${decimal(fromHundredths(confidence[feature]))}`;
    const place = own
        ? html(
              "p",
              {},
              "It is in ",
              moduleLink(own.number, `module ${own.number}`),
              ` (around ${network.hubNames(own, 3)})${sureness}.`,
          )
        : html("p", {}, "It is in no module.");

    /** @type {Column<typeof partners[number]>[]} */
    const columns = [
        { heading: "Rank", value: (row) => row.rank },
        {
            heading: "Partner",
            value: (row) => network.nameOf(row.partner),
            show: (row) => featureLink(network, row.partner),
        },
        decimalColumn("r", (row) => row.r),
        {
            heading: "95% interval",
            value: (row) => row.low,
            show: (row) => `${decimal(row.low)} to ${decimal(row.high)}`,
        },
        decimalColumn("Support", (row) => row.support),
        { heading: "Rank before cleaning", value: (row) => row.rankRaw || null },
        {
            heading: "Module",
            value: (row) => module[row.partner] || null,
            show: (row) => moduleLink(module[row.partner]),
        },
        {
            heading: "Shared sets",
            value: ({ shared, sharedCount }) =>
                shared.map(setName).join("; ") +
                    (sharedCount > shared.length ? `; and ${sharedCount - shared.length} more` : "") || null,
        },
    ];
    const description =
        "Its strongest partners, clockwise from the top. Filled dots are in its module, and a thicker line is a higher correlation.";
    return {
        title,
        content: [
            place,
            ringGraph(
                network,
                partners.slice(0, 20).map((row) => row.partner),
                feature,
                description,
            ),
            sortableTable("partners", columns, partners),
            html(
                "p",
                { class: "aside" },
                "Support is the share of resamples in which the partner stays among the nearest. Chance partners reach about 0.5.",
            ),
        ],
    };
}

/**
 * Lowest for the surest specific link.
 * @param {Test | undefined} test
 */
function doubtOf(test) {
    return test ? test.padj + (test.verdict === "specific" ? 0 : 1) : 3;
}

/**
 * The module's activity against a trait that the reader chooses. The address keeps the choice.
 * @param {Network} network
 * @param {Module} module
 * @param {URLSearchParams} selection
 */
function activityPanel(network, module, selection) {
    const { studies } = network.data;
    const choices = studies
        .flatMap((study) =>
            study.traits.map((trait) => ({
                study,
                trait,
                label: studies.length > 1 ? `${study.name}: ${trait.name}` : trait.name,
            })),
        )
        .sort((a, b) => doubtOf(a.trait.tests[module.number]) - doubtOf(b.trait.tests[module.number]));
    if (choices.length === 0) return "";

    const chooser = html("select", { id: "trait" }, ...choices.map(({ label }) => html("option", {}, label)));
    chooser.selectedIndex = Math.max(
        0,
        choices.findIndex(({ label }) => label === selection.get("trait")),
    );
    const picture = html("div", {});
    const draw = () => {
        const { study, trait } = choices[chooser.selectedIndex];
        const test = trait.tests[module.number];
        const result = test ? describeTest(test) : "Not tested";
        const curves = trait.curves[module.number];
        picture.replaceChildren(
            curves
                ? survivalChart(curves, trait, result)
                : activityChart(study.activity[module.number - 1], trait, result),
        );
    };
    chooser.addEventListener("change", () => {
        history.replaceState(
            null,
            "",
            addressOf({ module: String(module.number), trait: choices[chooser.selectedIndex].label }),
        );
        draw();
    });
    draw();
    return html(
        "div",
        {},
        html("div", { class: "tools" }, html("label", { for: "trait" }, "Activity against"), chooser),
        picture,
    );
}

/**
 * @param {Network} network
 * @param {Module} module
 */
function memberList(network, module) {
    const { ids, names, confidence, membership } = network.data;
    const status = html("span", { class: "aside", role: "status" });
    const copy = button("Copy the names", () => {
        navigator.clipboard.writeText(module.members.map((feature) => network.nameOf(feature)).join("\n")).then(
            () => (status.textContent = `Copied ${module.members.length} names.`),
            () => (status.textContent = "The browser does not allow copying. Download them instead."),
        );
    });
    const save = button("Download", () =>
        download(`module_${module.number}.tsv`, [
            ["feature_id", "feature_name", "corr_eigengene", "confidence"],
            ...module.members.map((feature) => [
                ids[feature],
                names[feature],
                fromHundredths(membership[feature]),
                fromHundredths(confidence[feature]),
            ]),
        ]),
    );
    /** @type {Column<number>[]} */
    const columns = [
        {
            heading: "Gene",
            value: (feature) => network.nameOf(feature),
            show: (feature) => featureLink(network, feature),
        },
        decimalColumn("r with the eigengene", (feature) => fromHundredths(membership[feature])),
        decimalColumn("Confidence", (feature) => fromHundredths(confidence[feature])),
    ];
    return html(
        "div",
        {},
        html("h3", {}, "Its genes"),
        html("div", { class: "tools" }, copy, save, status),
        sortableTable("genes", columns, module.members),
    );
}

/** @param {Module} module */
function enrichedSets(module) {
    /** @type {Column<EnrichedSet>[]} */
    const columns = [
        { heading: "Set", value: (set) => setName(set.name) },
        { heading: "Collection", value: (set) => set.collection },
        { heading: "Genes", value: (set) => set.shared, show: (set) => `${set.shared} of ${set.size}` },
        { heading: "padj", value: (set) => set.padj, show: (set) => probability(set.padj) },
    ];
    const rest =
        module.setCount > module.sets.length
            ? `These are the best of ${module.setCount}. All are in module_enrichment.tsv.`
            : "";
    const content =
        module.sets.length > 0 ? sortableTable("sets", columns, module.sets) : html("p", {}, "None is significant.");
    return html("div", {}, html("h3", {}, "Enriched sets"), content, html("p", { class: "aside" }, rest));
}

/**
 * @param {Network} network
 * @param {Module} module
 * @param {URLSearchParams} selection
 * @returns {View}
 */
function moduleView(network, module, selection) {
    const stability = module.stability === null ? "" : `, with a stability of ${decimal(module.stability)}`;
    const related = module.related.map((other) =>
        html("span", {}, moduleLink(other.module, `module ${other.module}`), ` (r = ${decimal(other.r)})`),
    );
    const hubs = ringGraph(
        network,
        module.members.slice(0, 14),
        null,
        "Its hubs, clockwise from the top. A thicker line is a higher correlation.",
    );
    return {
        title: `Module ${module.number}: ${network.hubNames(module, 3)}`,
        content: [
            html(
                "p",
                {},
                `${module.members.length} genes${stability}. `,
                ...(related.length > 0 ? ["It is closest to ", withCommas(related), "."] : []),
            ),
            html("ul", {}, ...module.links.map((test) => html("li", {}, `${test.variable}: ${describeTest(test)}`))),
            html("div", { class: "beside" }, hubs, activityPanel(network, module, selection)),
            html("div", { class: "beside" }, memberList(network, module), enrichedSets(module)),
        ],
    };
}
