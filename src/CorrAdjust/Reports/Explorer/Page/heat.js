/**
 * A module's hubs across the samples, which are in the order of a trait, or else of the module's activity.
 * @param {Network} network
 * @param {Module} module
 * @param {Study} study
 * @param {Trait | undefined} trait
 */
function heatMap(network, module, study, trait) {
    const [LEFT, WIDTH, ROW, FULL_COLOUR] = [90, 380, 13, 20];
    const activity = study.activity[module.number - 1];
    const hubs = study.hubs[module.number - 1];
    const keyOf = (/** @type {number} */ n) => trait?.values?.[study.shown[n]] ?? Number.MAX_VALUE;
    const activityOf = (/** @type {number} */ n) => activity[study.shown[n]] ?? 0;
    const order = [...study.shown.keys()].sort((a, b) => keyOf(a) - keyOf(b) || activityOf(a) - activityOf(b));
    const width = WIDTH / order.length;

    const rows = hubs.flatMap((values, row) => {
        const feature = module.members[row];
        const name = svg(
            "text",
            { x: LEFT - 5, y: ROW * row + 10, class: "row" },
            shortened(network.nameOf(feature), 12),
        );
        const cells = (values === null ? [] : order).map((n, place) => {
            const value = values?.[n] ?? 0;
            const box = { x: LEFT + place * width, y: ROW * row, width, height: ROW };
            return svg("rect", {
                ...box,
                class: value > 0 ? "high" : "low",
                "fill-opacity": Math.min(1, Math.abs(value) / FULL_COLOUR),
            });
        });
        return [svg("a", { href: network.addressOfFeature(feature), tabindex: -1 }, name), ...cells];
    });

    // Each level is named where it starts.
    const bottom = ROW * hubs.length;
    const levels = (trait && !trait.isNumeric ? trait.levels : []).flatMap((level, number) => {
        const count = order.filter((n) => keyOf(n) === number).length;
        const x = LEFT + width * order.findIndex((n) => keyOf(n) === number);
        const label = svg(
            "text",
            { x: x + 3, y: bottom + 13 },
            shortened(level, Math.max(1, Math.floor((count * width) / 7))),
        );
        return count === 0 ? [] : [line({ x, y: 0 }, { x, y: bottom + 16 }, { class: "axis" }), label];
    });
    const samples =
        order.length < activity.length ? `${order.length} of the ${activity.length} samples` : "the samples";
    const sorting = trait?.values ? `by ${trait.name} (unknown values last), and then by activity` : "by activity";
    const description = `Its first ${hubs.length} genes across ${samples}, ordered ${sorting}. Orange is above a gene's mean, and blue below.`;
    return chart(description, [0, 0, LEFT + WIDTH, bottom + 20], [...rows, ...levels]);
}
