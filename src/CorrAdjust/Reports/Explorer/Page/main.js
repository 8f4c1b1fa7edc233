// The address holds the selection, so that Back works and a view can be sent.

/**
 * Null for the overview.
 * @param {Network} network
 * @param {URLSearchParams} selection
 */
function selectedView(network, selection) {
    const gene = selection.get("gene");
    if (gene !== null) {
        const { exact } = network.search(gene);
        const feature = network.featureOfId.get(gene) ?? (exact.length === 1 ? exact[0] : undefined);
        return feature === undefined ? searchView(network, gene) : featureView(network, feature);
    }
    const module = network.data.modules[Number(selection.get("module")) - 1];
    return module ? moduleView(network, module, selection) : null;
}

/** @param {Network} network */
function show(network) {
    const selected = selectedView(network, new URLSearchParams(location.hash.slice(1)));
    const { title, content } = selected ?? overview(network);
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
        if (query.value.trim()) location.hash = addressOf({ gene: query.value.trim() });
    });
    // The focus follows the view, for those who use a keyboard or a screen reader.
    addEventListener("hashchange", () => show(network).focus());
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
