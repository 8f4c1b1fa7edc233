// What ExplorerData.cs packs. "Hundredths" are whole numbers: 57 stands for 0.57.

interface Test {
    variable: string;
    /** In words, such as "r = +0.52". */
    effect: string;
    /** The same as a number with its sign, to sort by. */
    strength: number | null;
    /** In a pooled test, what each study that has the trait calls it. */
    traits: Record<string, string | undefined>;
    padj: number;
    verdict: "specific" | "broad" | "none";
    higherIn: string | null;
    levelsThatDiffer: string | null;
}

/** The steps of a Kaplan-Meier curve. The shares are in hundredths. */
interface Curve {
    count: number;
    times: number[];
    shares: number[];
}

interface EnrichedSet {
    collection: string;
    name: string;
    shared: number;
    size: number;
    padj: number;
}

interface Module {
    number: number;
    label: string;
    /** In a consensus, the mean r of its pairs in each study. */
    byStudy: (number | null)[];
    /** The hubs first. */
    members: number[];
    stability: number | null;
    related: { module: number; r: number }[];
    /** One for each trait: the specific first, and of those the surest. */
    links: Test[];
    sets: EnrichedSet[];
}

interface Trait {
    name: string;
    isNumeric: boolean;
    levels: string[];
    /** By sample: the number, or the position of the level. Survival has curves in their place. */
    values: (number | null)[] | null;
    /** These two are by module. */
    tests: Record<number, Test | undefined>;
    /** Of those with a low activity, and of those with a high one. */
    curves: Record<number, [Curve, Curve] | undefined>;
}

interface Study {
    name: string;
    /** By module from 0, and by sample, in hundredths. */
    activity: (number | null)[][];
    traits: Trait[];
    /** The samples of the heat maps. */
    shown: number[];
    /** By module from 0, hub and shown sample, in tenths of a standard deviation. Null for a gene that it lacks. */
    hubs: (number[] | null)[][];
}

/** Every feature's partners, one feature after the other. */
interface Partners {
    counts: number[];
    partner: number[];
    /** These four are in hundredths. */
    r: number[];
    low: number[];
    high: number[];
    support: (number | null)[];
    /** By study of a consensus, in hundredths. */
    byStudy: (number | null)[][];
    rankRaw: number[];
    sharedCount: number[];
    shared: number[][];
    setNames: string[];
}

interface NetworkData {
    ids: string[];
    names: string[];
    module: number[];
    /** These two are in hundredths. */
    confidence: (number | null)[];
    membership: (number | null)[];
    partners: Partners;
    modules: Module[];
    studies: Study[];
}

interface Column<Row> {
    heading: string;
    /** What the column is sorted and filtered by. */
    value: (row: Row) => string | number | null;
    show?: (row: Row) => Node | string;
}

interface Point {
    x: number;
    y: number;
}
