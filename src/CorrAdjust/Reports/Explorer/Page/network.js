/** The packed data, with the look-ups that the views need. */
class Network {
    /** @param {NetworkData} data */
    constructor(data) {
        this.data = data;
        this.featureOfId = new Map(data.ids.map((id, feature) => [id, feature]));
        this.spellings = data.ids.map((id, feature) => [data.names[feature].toLowerCase(), id.toLowerCase()]);
        this.firstPartner = [0];
        for (const count of data.partners.counts)
            this.firstPartner.push(this.firstPartner[this.firstPartner.length - 1] + count);
    }

    /** @param {string} base64 */
    static async unpack(base64) {
        const text = atob(base64);
        const bytes = new Uint8Array(text.length);
        for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
        const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
        return new Network(await new Response(json).json());
    }

    /** @param {number} feature */
    nameOf(feature) {
        return this.data.names[feature] || this.data.ids[feature];
    }

    /** @param {number} feature */
    addressOfFeature(feature) {
        return addressOf({ gene: this.data.ids[feature] });
    }

    /**
     * @param {Module} module
     * @param {number} count
     */
    hubNames(module, count) {
        return module.members
            .slice(0, count)
            .map((feature) => this.nameOf(feature))
            .join(", ");
    }

    /**
     * The features whose name or id is the text, starts with it, or holds it, in that order and in any case.
     * @param {string} text
     */
    search(text) {
        const unversioned = (/** @type {string} */ any) => any.replace(/^(ens[a-z]*\d+)\.\d+$/, "$1");
        const wanted = unversioned(text.trim().toLowerCase());
        const where = (/** @type {(spelling: string) => boolean} */ fits) =>
            this.spellings.flatMap((own, feature) => (own.some(fits) ? [feature] : []));
        const exact = where((spelling) => unversioned(spelling) === wanted);
        const partial = [
            ...where((spelling) => spelling.startsWith(wanted)),
            ...where((spelling) => spelling.includes(wanted)),
        ];
        return { exact, all: [...new Set([...exact, ...partial])] };
    }

    /** @param {number} feature */
    partnersOf(feature) {
        const all = this.data.partners;
        return Array.from({ length: all.counts[feature] }, (_, place) => {
            const n = this.firstPartner[feature] + place;
            return {
                partner: all.partner[n],
                rank: place + 1,
                r: all.r[n] / 100,
                low: all.low[n] / 100,
                high: all.high[n] / 100,
                support: fromHundredths(all.support[n]),
                byStudy: all.byStudy.map((study) => fromHundredths(study[n])),
                rankRaw: all.rankRaw[n],
                sharedCount: all.sharedCount[n],
                shared: all.shared[n].map((set) => all.setNames[set]),
            };
        });
    }
}
