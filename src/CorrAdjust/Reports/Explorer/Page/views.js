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

const ONE_STUDY = "only one study has it";

/**
 * Each study's own value of something that was pooled.
 * @template Row
 * @param {Network} network
 * @param {(row: Row) => (number | null)[]} valuesOf
 * @returns {Column<Row>[]}
 */
function studyColumns(network, valuesOf) {
    const WIDE_RANGE = 0.4;
    const { studies } = network.data;
    const disagreement = (/** @type {Row} */ row) => {
        const known = valuesOf(row).filter((value) => value !== null);
        if (known.length < 2) return ONE_STUDY;
        const isWide = Math.max(...known) - Math.min(...known) >= WIDE_RANGE;
        return isWide ? `they differ by ${WIDE_RANGE} or more` : `less than ${WIDE_RANGE}`;
    };
    /** @type {Column<Row>[]} */
    const each = studies.map((study, n) => ({
        heading: `r in ${study.name}`,
        value: (row) => valuesOf(row)[n],
        show: (row) => decimal(valuesOf(row)[n]) || "not measured",
    }));
    const mark = { heading: "Disagreement", value: disagreement };
    return studies.length > 1 ? [...each, mark] : [];
}

/** @type {Column<EnrichedSet>[]} */
const SET_COLUMNS = [
    { heading: "Set", value: (set) => setName(set.name) },
    { heading: "Collection", value: (set) => set.collection },
    { heading: "Genes", value: (set) => set.shared, show: (set) => `${set.shared} of ${set.size}` },
    { heading: "padj", value: (set) => set.padj, show: (set) => probability(set.padj) },
];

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
        ...studyColumns(network, (/** @type {typeof partners[number]} */ row) => row.byStudy),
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
    return test ? test.padj + ["specific", "broad", "none"].indexOf(test.verdict) : 4;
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
    if (choices.length === 0) return heatMap(network, module, studies[0], undefined);

    const chooser = html("select", { id: "trait" }, ...choices.map(({ label }) => html("option", {}, label)));
    chooser.selectedIndex = Math.max(
        0,
        choices.findIndex(({ label }) => label === selection.get("trait")),
    );
    const picture = html("div", { class: "beside" });
    const draw = () => {
        const { study, trait } = choices[chooser.selectedIndex];
        const test = trait.tests[module.number];
        const result =
            (test ? describeTest(test) : "Not tested") + (studies.length > 1 ? `, in ${study.name} alone` : "");
        const curves = trait.curves[module.number];
        picture.replaceChildren(
            heatMap(network, module, study, trait),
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
        // A page that is not served securely has no clipboard at all.
        const text = module.members.map((feature) => network.nameOf(feature)).join("\n");
        (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(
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
    const content =
        module.sets.length > 0
            ? sortableTable("sets", SET_COLUMNS, module.sets)
            : html("p", {}, "None is significant.");
    return html("div", {}, html("h3", {}, "Enriched sets"), content);
}

/**
 * What a consensus module, and each of its pooled links, rests on.
 * @param {Network} network
 * @param {Module} module
 */
function inEachStudy(network, module) {
    const { studies } = network.data;
    if (studies.length < 2) return "";
    const testsOf = (/** @type {Test} */ link) =>
        studies.map(
            (study) => study.traits.find((trait) => link.traits[study.name] === trait.name)?.tests[module.number],
        );
    const disagreement = (/** @type {Test} */ link) => {
        const strengths = testsOf(link).flatMap((test) => (test ? [test.strength ?? 0] : []));
        if (strengths.length < 2) return ONE_STUDY;
        const pointApart = Math.min(...strengths) < -0.1 && Math.max(...strengths) > 0.1;
        return pointApart ? "they point in opposite directions" : "not in direction";
    };
    /** @type {Column<Test>[]} */
    const columns = [
        { heading: "Trait", value: (link) => link.variable },
        { heading: "Pooled", value: (link) => briefly(link) },
        { heading: "Verdict", value: (link) => link.verdict },
        ...studies.map((study, n) => ({
            heading: `In ${study.name}`,
            value: (/** @type {Test} */ link) => (testsOf(link)[n] ? briefly(testsOf(link)[n]) : "not measured"),
        })),
        { heading: "Disagreement", value: disagreement },
    ];
    const density = sortableTable(
        "density",
        studyColumns(network, (/** @type {Module} */ own) => own.byStudy),
        [module],
        false,
    );
    const links = module.links.length > 0 ? sortableTable("links", columns, module.links) : "";
    return html(
        "div",
        {},
        html("h3", {}, "In each study"),
        html("p", {}, "The mean correlation of its genes, and its links to traits."),
        density,
        links,
    );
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
    const links = module.links.filter((test) => test.verdict !== "none");
    return {
        title: `Module ${module.number}: ${network.hubNames(module, 3)}`,
        content: [
            html(
                "p",
                {},
                ...(module.label ? [html("strong", {}, `${module.label}. `)] : []),
                `${module.members.length} genes${stability}. `,
                ...(related.length > 0 ? ["It is closest to ", withCommas(related), "."] : []),
            ),
            html("ul", {}, ...links.map((test) => html("li", {}, `${test.variable}: ${describeTest(test)}`))),
            html("div", {}, activityPanel(network, module, selection), inEachStudy(network, module)),
            html("div", { class: "beside" }, memberList(network, module), enrichedSets(module)),
        ],
    };
}
