/**
 * Places circles so that linked ones lie close and none overlap. The same input gives the same picture.
 * @param {number[]} radii
 * @param {{from: number, to: number, weight: number}[]} links
 * @returns {Point[]}
 */
function arrange(radii, links) {
    const STEPS = 300;
    const GAP = 30;
    const GOLDEN_ANGLE = 2.39996;
    const places = radii.map((_, n) => ({
        x: 50 * Math.sqrt(n + 0.5) * Math.cos(n * GOLDEN_ANGLE),
        y: 50 * Math.sqrt(n + 0.5) * Math.sin(n * GOLDEN_ANGLE),
    }));

    /**
     * Moves two circles part of the way to touching.
     * @param {number} a
     * @param {number} b
     * @param {number} share
     * @param {boolean} onlyApart
     */
    function settle(a, b, share, onlyApart) {
        const across = places[b].x - places[a].x;
        const down = places[b].y - places[a].y;
        const distance = Math.sqrt(across * across + down * down) || 1;
        const excess = distance - radii[a] - radii[b] - GAP;
        if (onlyApart && excess >= 0) return;
        const step = (share * excess) / distance / 2;
        places[a].x += step * across;
        places[a].y += step * down;
        places[b].x -= step * across;
        places[b].y -= step * down;
    }

    for (let step = 0; step < STEPS; step++) {
        const heat = 1 - step / STEPS;
        for (const link of links) settle(link.from, link.to, heat * heat * link.weight, false);
        for (const place of places) {
            // A weaker pull across makes the picture wider than tall.
            place.x *= 1 - 0.006 * heat;
            place.y *= 1 - 0.02 * heat;
        }
        for (let a = 0; a < radii.length; a++) {
            for (let b = 0; b < a; b++) settle(a, b, 1, true);
        }
    }
    return places;
}

/**
 * The path between two circles that crosses the fewest others: straight, or bent as little as will do.
 * @param {Point[]} places
 * @param {number[]} radii
 * @param {number} from
 * @param {number} to
 */
function route(places, radii, from, to) {
    const [start, end] = [places[from], places[to]];
    const length = Math.hypot(end.x - start.x, end.y - start.y);
    const bends = [0, 30, -30, 60, -60, 90, -90, 130, -130].map((aside) => ({
        x: (start.x + end.x) / 2 - (aside * (end.y - start.y)) / length,
        y: (start.y + end.y) / 2 + (aside * (end.x - start.x)) / length,
    }));
    const crossings = bends.map((bend) => {
        const points = Array.from({ length: 21 }, (_, step) => {
            const t = step / 20;
            const mix = (/** @type {"x" | "y"} */ axis) =>
                (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * bend[axis] + t * t * end[axis];
            return { x: mix("x"), y: mix("y") };
        });
        const isCrossed = (/** @type {Point} */ place, /** @type {number} */ n) =>
            n !== from && n !== to && points.some(({ x, y }) => Math.hypot(x - place.x, y - place.y) < radii[n] + 3);
        return places.filter(isCrossed).length;
    });
    const bend = bends[crossings.indexOf(Math.min(...crossings))];
    return `M${start.x},${start.y}Q${bend.x},${bend.y} ${end.x},${end.y}`;
}
