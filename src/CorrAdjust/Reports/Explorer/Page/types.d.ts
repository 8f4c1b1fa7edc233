// What ExplorerData.cs packs. "Hundredths" are whole numbers: 57 stands for 0.57.

interface Test {
    variable: string;
    r: number | null;
    rSquared: number;
    padj: number;
    higherIn: string | null;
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
    /** The hubs first. */
    members: number[];
    stability: number | null;
    related: { module: number; r: number }[];
    /** The most significant first. */
    tests: Test[];
    setCount: number;
    sets: EnrichedSet[];
}

interface Trait {
    name: string;
    /** By sample. A trait has either labels or numbers. */
    labels: (string | null)[] | null;
    numbers: (number | null)[] | null;
    /** By module. */
    tests: Record<number, Test | undefined>;
}

interface Study {
    name: string;
    /** By module from 0, and by sample, in hundredths. */
    activity: (number | null)[][];
    traits: Trait[];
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
