// Opens every kind of page in Chromium, for each kind of study. SCREENSHOTS names a folder to keep pictures of them in.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const data = join(import.meta.dirname, "..", "..", "data");
const folder = mkdtempSync(join(tmpdir(), "site-"));
const errors = [];
let browser;
let page;

const rowsOf = (path) =>
    readFileSync(path, "utf8")
        .trimEnd()
        .split("\n")
        .map((line) => line.split("\t"));
const write = (name, rows) => writeFileSync(join(folder, name), rows.map((row) => `${row.join("\t")}\n`).join(""));

function readTable(path) {
    const [header, ...rows] = rowsOf(join(folder, path));
    return rows.map((row) => Object.fromEntries(header.map((heading, n) => [heading, row[n]])));
}

function tool(command) {
    const common = ["--features", join(data, "features.tsv"), "--gmt", join(data, "pathways.gmt"), "--quiet"];
    execFileSync(process.env.CORRADJUST_TOOL ?? "corradjust", [...command.split(" "), ...common], {
        cwd: folder,
        stdio: "pipe",
    });
}

/** The example study, with one scrambled sample, and with a subject for each two samples. */
function makeSites() {
    const counts = rowsOf(join(data, "counts.tsv"));
    counts[1] = [counts[1][0], ...counts[1].slice(1).reverse()];
    write("counts.tsv", counts);
    const sheet = rowsOf(join(data, "samples.tsv"));
    write(
        "samples.tsv",
        sheet.map((row, n) => [...row, n === 0 ? "subject" : `p${n % 80}`]),
    );
    write("plain.tsv", sheet);
    const groups = [...new Set(sheet.slice(1).map((row) => row[sheet[0].indexOf("group")]))];
    write("studies.tsv", [
        ["study", "data", "model", "samples", "group"],
        ...groups.map((group) => [group, "counts.tsv", "", "plain.tsv", group]),
    ]);

    tool("run --data counts.tsv --samples samples.tsv --out groups");
    tool("run --data counts.tsv --min-size 2000 --remove-pcs none --no-plots --out empty");
    tool("compare --data counts.tsv --methods shrink --out compare");
    tool("consensus --studies studies.tsv --remove-pcs 2,3 --out consensus");
    tool("replicate --studies studies.tsv --remove-pcs 2,3 --permutations 200 --out replicate");
    return counts[1][0];
}

async function open(address) {
    const [path, view] = address.split("#");
    await page.goto(pathToFileURL(join(folder, path)).href + (view ? `#${view}` : ""));
    if (path.endsWith("network.html")) await page.locator("#view h2").waitFor();
    return page.locator("main").innerText();
}

let scrambled;
before(async () => {
    scrambled = makeSites();
    const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
    page = await browser.newPage();
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
});

after(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
});

const PAGES = [
    "groups/report.html",
    "groups/network.html",
    "groups/group_tumor/network.html#module=1",
    "empty/report.html",
    "empty/network.html",
    "compare/compare.html",
    "consensus/network.html#module=1",
    "replicate/replicate.html",
];
for (const address of PAGES) {
    test(`${address} fits a phone and a desktop`, async () => {
        for (const width of [390, 1200]) {
            await page.setViewportSize({ width, height: 1500 });
            assert.doesNotMatch(await open(address), /\bNaN\b|undefined|\s[-−]0(\.0+)?\s/);
            assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth), width);
            const widths = await page
                .locator("img")
                .evaluateAll((all) => all.map((image) => image.getBoundingClientRect().width));
            assert.ok(widths.every((own) => own <= width));
            const picture = `${address.replace(/\W/g, "_")}_${width}.png`;
            if (process.env.SCREENSHOTS)
                await page.screenshot({ path: join(process.env.SCREENSHOTS, picture), fullPage: true });
        }
    });
}

test("the report names the poor sample, the subjects and each warning", async () => {
    const text = await open("groups/report.html");
    assert.ok(text.split("Samples to look at")[1].split("Did cleaning help")[0].includes(scrambled));
    assert.match(text, /from 80 subjects/);
    assert.match(
        text,
        new RegExp(`of the ${readTable("groups/module_summary.tsv").length} modules that the groups share`),
    );
    const { warnings } = JSON.parse(readFileSync(join(folder, "groups", "summary.json"), "utf8"));
    assert.ok(warnings.length > 0 && warnings.every((warning) => text.includes(warning)));
});

test("a gene in the report leads to its group's explorer, and that leads back", async () => {
    await open("groups/report.html");
    const link = page.locator('td a[href^="group_tumor/network.html#gene="]').first();
    const gene = await link.innerText();
    await link.click();
    await page.locator("#view h2").filter({ hasText: gene }).waitFor();
    await page.getByRole("link", { name: "Report", exact: true }).click();
    assert.equal(await page.locator("h1").innerText(), "counts.tsv: Report");
});

test("the report's largest module leads to its view", async () => {
    await open("groups/report.html");
    await page.locator('h2:has-text("The largest modules") + div td a').first().click();
    await page.locator("#view h2").filter({ hasText: "Module 1:" }).waitFor();
});

test("a consensus shows each study's correlation beside the pooled one", async () => {
    const first = readTable("consensus/neighbours.tsv")[0];
    await open(`consensus/network.html#gene=${first.feature_id1}`);
    const cells = await page.locator("table[aria-label=partners] tbody tr").first().locator("td").allInnerTexts();
    for (const study of ["normal", "tumor"])
        assert.ok(cells.includes(Number(first[`corr_in_${study}`]).toFixed(2).replace("-", "−")));
});

test("a replication has one row for each module, the least preserved first", async () => {
    const rows = readTable("replicate/preservation.tsv").sort(
        (a, b) => (a.padj <= 0.05) - (b.padj <= 0.05) || a.z - b.z,
    );
    await open("replicate/replicate.html");
    const shown = await page.locator("table:has(th:has-text('Genes')) tbody td:first-child").allInnerTexts();
    assert.deepEqual(
        shown,
        rows.slice(0, 25).map((row) => row.module),
    );
});

test("a replication's modules and hubs lead to their genes", async () => {
    for (const column of [1, 2]) {
        await open("replicate/replicate.html");
        const link = page.locator(`table:has(th:has-text('Genes')) tbody td:nth-child(${column}) a`).first();
        const name = await link.innerText();
        await link.click();
        assert.equal(await page.locator("details[open] :target").innerText(), column === 1 ? `Module ${name}` : name);
    }
});

test("a run without modules says so", async () =>
    assert.match(await open("empty/network.html"), /No module was found/));

test("no page had an error", () => assert.deepEqual(errors, []));
