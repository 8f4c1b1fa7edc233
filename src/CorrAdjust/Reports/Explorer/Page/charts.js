// No chart rests on colour alone: kinds differ in fill or in dashes too, and a table has the same numbers.

/**
 * @param {string} description
 * @param {number[]} box Left, top, width and height.
 * @param {SVGElement[]} marks
 */
function chart(description, box, marks) {
    const attributes = { viewBox: box.join(" "), width: Math.round(box[2]), role: "group", "aria-label": description };
    return html("figure", { class: "chart" }, svg("svg", attributes, ...marks), html("figcaption", {}, description));
}

/**
 * @param {Point} from
 * @param {Point} to
 * @param {Attributes} attributes
 */
function line(from, to, attributes) {
    return svg("line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y, ...attributes });
}

/**
 * Features on a ring around one in the middle, with a line wherever one is among another's partners.
 * @param {Network} network
 * @param {number[]} ring
 * @param {number} middle
 * @param {string} description
 */
function ringGraph(network, ring, middle, description) {
    const RADIUS = 125;
    const angleOf = (/** @type {number} */ n) => (2 * Math.PI * (n + 0.5)) / ring.length;
    const places = new Map(
        ring.map((feature, n) => [feature, { x: RADIUS * Math.sin(angleOf(n)), y: -RADIUS * Math.cos(angleOf(n)) }]),
    );
    places.set(middle, { x: 0, y: 0 });
    const home = network.data.module[middle];

    const edges = [...places].flatMap(([feature, from]) =>
        network.partnersOf(feature).flatMap(({ partner, r }) => {
            const to = places.get(partner);
            return to && r > 0
                ? [line(from, to, { class: feature === middle ? "spoke" : "edge", "stroke-width": 3 * r * r + 0.3 })]
                : [];
        }),
    );
    const nodes = [...places].map(([feature, { x, y }]) => {
        const name = shortened(network.nameOf(feature), 11);
        const isKin = feature === middle || (home > 0 && network.data.module[feature] === home);
        const label =
            feature === middle
                ? svg("text", { y: -14, class: "middle" }, name)
                : svg(
                      "text",
                      { x: 1.06 * x + Math.sign(x) * 6, y: 1.14 * y + 4, "text-anchor": x > 0 ? "start" : "end" },
                      name,
                  );
        const dot = svg("circle", { cx: x, cy: y, r: feature === middle ? 9 : 6, class: isKin ? "filled" : "hollow" });
        return svg("a", { href: network.addressOfFeature(feature), tabindex: -1 }, dot, label);
    });
    return chart(description, [-235, -160, 470, 320], [...edges, ...nodes]);
}

/** @param {Network} network */
function moduleMap(network) {
    const LEAST_R = 0.3;
    const { modules } = network.data;
    const radii = modules.map((module) => 21 + 17 * Math.sqrt(module.members.length / modules[0].members.length));
    const links = modules.flatMap((module, from) =>
        module.related
            .filter(({ r }) => Math.abs(r) >= LEAST_R)
            .filter(
                ({ module: other }) =>
                    other > module.number || !modules[other - 1].related.some((back) => back.module === module.number),
            )
            .map(({ module: other, r }) => ({ from, to: other - 1, weight: r * r, r })),
    );
    const places = arrange(radii, links);
    const edges = links.map((link) =>
        svg("path", {
            d: route(places, radii, link.from, link.to),
            fill: "none",
            class: link.r > 0 ? "positive" : "negative",
            "stroke-width": 1 + 6 * link.weight,
        }),
    );
    const nodes = modules.map((module, n) => {
        const { x, y } = places[n];
        const isRelated = module.links.some((link) => link.verdict === "specific");
        return svg(
            "a",
            { href: addressOf({ module: String(module.number) }), tabindex: -1 },
            svg("title", {}, `Module ${module.number}: ${network.hubNames(module, 5)}`),
            svg("circle", { cx: x, cy: y, r: radii[n], class: isRelated ? "module related" : "module" }),
            svg("text", { x, y: y - 2, class: "number" }, String(module.number)),
            svg("text", { x, y: y + 11, class: "hub" }, shortened(network.hubNames(module, 1), 8)),
        );
    });

    const left = Math.min(...places.map((place) => place.x)) - 42;
    const top = Math.min(...places.map((place) => place.y)) - 42;
    const width = Math.max(...places.map((place) => place.x)) + 42 - left;
    const height = Math.max(...places.map((place) => place.y)) + 42 - top;
    const description =
        "A circle for each module, shaded if it has a specific link to a trait. Each is joined to the four whose eigengenes are most related to its own, " +
        `if |r| is at least ${LEAST_R}: by a solid line if they rise together, and by a dashed one if they are opposed. Lines pass behind circles.`;
    return chart(description, [left, top, width, height], [...edges, ...nodes]);
}

/**
 * Round numbers within a range.
 * @param {number} low
 * @param {number} high
 */
function ticksOf(low, high) {
    const unit = 10 ** Math.floor(Math.log10((high - low) / 2));
    const step = [unit, 2 * unit, 5 * unit].find((size) => (high - low) / size <= 6) ?? 5 * unit;
    const first = Math.ceil(low / step);
    const count = Math.floor(high / step) - first + 1;
    return Array.from({ length: count }, (_, n) => Number(((first + n) * step).toPrecision(12)));
}

/**
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 */
function axisFor(values, from, to) {
    const least = values.reduce((a, b) => Math.min(a, b));
    const most = values.reduce((a, b) => Math.max(a, b));
    const margin = 0.06 * (most - least) || 1;
    const [low, high] = [least - margin, most + margin];
    return {
        ticks: ticksOf(low, high),
        place: (/** @type {number} */ value) => from + ((to - from) * (value - low)) / (high - low),
    };
}

const FRAME = { left: 50, right: 460, top: 10, bottom: 250 };

/** @typedef {{title: string, place: (value: number) => number, ticks: {at: number, text: string}[]}} Axis */

/**
 * @param {string} title
 * @param {ReturnType<typeof axisFor>} scale
 * @returns {Axis}
 */
function numberedAxis(title, { place, ticks }) {
    const brief = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 5 });
    return {
        title,
        place,
        ticks: ticks.map((at) => ({ at, text: Math.abs(at) < 1e5 ? String(at) : brief.format(at) })),
    };
}

/**
 * @param {string} description
 * @param {Axis} across
 * @param {Axis} up
 * @param {SVGElement[]} marks
 */
function framedChart(description, across, up, marks) {
    const { left, right, top, bottom } = FRAME;
    return chart(
        description,
        [0, 0, 470, 295],
        [
            svg("polyline", { points: `${left},${top} ${left},${bottom} ${right},${bottom}`, class: "axis" }),
            ...across.ticks.map(({ at, text }) =>
                svg("text", { x: across.place(at), y: bottom + 16, "text-anchor": "middle" }, text),
            ),
            ...up.ticks.map(({ at, text }) =>
                svg("text", { x: left - 6, y: up.place(at) + 4, "text-anchor": "end" }, text),
            ),
            svg(
                "text",
                { x: (left + right) / 2, y: bottom + 38, "text-anchor": "middle" },
                shortened(across.title, 50),
            ),
            svg(
                "text",
                { transform: `translate(14 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" },
                up.title,
            ),
            ...marks,
        ],
    );
}

/**
 * A dot for each sample.
 * @param {(number | null)[]} activity
 * @param {Trait} trait
 * @param {string} result
 */
function activityChart(activity, trait, result) {
    const points = activity.flatMap((value, sample) => {
        const x = trait.values?.[sample] ?? null;
        // Samples of one level are spread out a little, so that they do not hide each other.
        const spread = trait.isNumeric ? 0 : 0.5 * (((sample * 0.618) % 1) - 0.5);
        return value === null || x === null ? [] : [{ x: x + spread, y: value / 100 }];
    });
    if (points.length === 0) return html("p", {}, "This study has too few of the module's genes.");

    const xs = points.map((point) => point.x);
    const ys = points.map((point) => point.y);
    const across = numberedAxis(trait.name, axisFor(xs, FRAME.left, FRAME.right));
    const up = numberedAxis("Activity before cleaning", axisFor(ys, FRAME.bottom, FRAME.top));
    if (!trait.isNumeric) {
        const longest = Math.max(2, Math.floor(56 / trait.levels.length));
        across.ticks = trait.levels.map((level, at) => ({ at, text: shortened(level, longest) }));
    }

    const dots = points.map(({ x, y }) =>
        svg("circle", { cx: across.place(x), cy: up.place(y), r: 3, class: "sample" }),
    );
    return framedChart(`A dot for each sample. ${result}.`, across, up, dots);
}

/**
 * @param {[Curve, Curve]} curves
 * @param {Trait} trait
 * @param {string} result
 */
function survivalChart([low, high], trait, result) {
    const across = numberedAxis(trait.name, axisFor([0, ...low.times, ...high.times], FRAME.left, FRAME.right));
    const up = numberedAxis("Share without the event", axisFor([0, 1], FRAME.bottom, FRAME.top));
    const stairs = (/** @type {Curve} */ { times, shares }) =>
        `M${across.place(Math.min(0, times[0]))},${up.place(1)}` +
        times.map((time, n) => `H${across.place(time)}V${up.place(shares[n] / 100)}`).join("");
    const description =
        `Kaplan-Meier curves: solid for the ${high.count} subjects with a high activity, ` +
        `and dashed for the ${low.count} with a low one. ${result}.`;
    return framedChart(description, across, up, [
        svg("path", { d: stairs(low), class: "curve low" }),
        svg("path", { d: stairs(high), class: "curve high" }),
    ]);
}
