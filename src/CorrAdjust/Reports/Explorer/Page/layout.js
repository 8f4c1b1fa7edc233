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
