// The address holds the selection, so that Back works and a view can be sent.

/**
 * Null for the overview.
 * @param {Network} network
 * @param {URLSearchParams} selection
 */
function selectedView(network, selection) {
    const words = selection.get("search");
    if (words !== null) return searchView(network, words);
    const gene = selection.get("gene");
    if (gene !== null) {
        // With several assays, a hub's name is followed by its assay.
        const { exact } = network.search(gene.replace(/ \([^()]*\)$/, ""));
        const feature = network.featureOfId.get(gene) ?? (exact.length === 1 ? exact[0] : undefined);
        return feature === undefined ? searchView(network, gene) : featureView(network, feature);
    }
    const module = network.data.modules[Number(selection.get("module")) - 1];
    return module ? moduleView(network, module, selection) : null;
}

/** @param {Network} network */
function show(network) {
    const selection = new URLSearchParams(location.hash.slice(1));
    const selected = selectedView(network, selection);
    const { title, content } = selected ?? overview(network, selection);
    document.title = `${title} · ${document.querySelector("h1")?.textContent}`;
    const heading = html("h2", { tabindex: -1 }, title);
    byId("view").replaceChildren(heading, ...content);
    byId("figures").hidden = selected !== null;
    return heading;
}

/** @param {Network} network */
function start(network) {
    const query = /** @type {HTMLInputElement} */ (byId("query"));
    query.addEventListener("input", () => {
        const names = query.value.trim()
            ? network
                  .search(query.value)
                  .all.slice(0, 12)
                  .map((feature) => network.nameOf(feature))
            : [];
        byId("suggestions").replaceChildren(...[...new Set(names)].map((name) => html("option", { value: name })));
    });
    byId("search").addEventListener("submit", (event) => {
        event.preventDefault();
        const text = query.value.trim();
        if (text)
            location.hash = addressOf(network.search(text).exact.length === 1 ? { gene: text } : { search: text });
    });
    // The focus follows the view, for those who use a keyboard or a screen reader.
    addEventListener("hashchange", () => {
        const place = history.state?.place;
        show(network).focus({ preventScroll: place !== undefined });
        if (place !== undefined) scrollTo(0, place);
    });
    addEventListener("click", () => remember("place", scrollY), { capture: true });
    history.scrollRestoration = "manual";
    show(network);
}

byId("view").replaceChildren(html("p", {}, "Loading…"));
Network.unpack(byId("data").textContent ?? "").then(start, () => {
    byId("view").replaceChildren(
        html(
            "p",
            {},
            "This browser cannot unpack the network. Use one from 2023 or later, or the tables beside this page.",
        ),
    );
});
