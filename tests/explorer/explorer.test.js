// Drives network.html in Chromium. CORRADJUST_TOOL names the tool, and CHROMIUM the browser if it is not on the PATH.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const ODD_NAME = "<script>alert(1)</script>";
const folder = mkdtempSync(join(tmpdir(), "explorer-"));
const address = pathToFileURL(join(folder, "out", "network.html")).href;
const surprises = [];
let browser;
let page;

function readTable(name) {
    const [header, ...rows] = readFileSync(join(folder, "out", name), "utf8")
        .trimEnd()
        .split("\n")
        .map((line) => line.split("\t"));
    return rows.map((row) => Object.fromEntries(header.map((heading, n) => [heading, row[n]])));
}

/** The example study, in which the first hub has been renamed and the second looks like a formula. */
function makeNetwork() {
    const data = join(import.meta.dirname, "..", "..", "data");
    const run = (features) =>
        execFileSync(process.env.CORRADJUST_TOOL ?? "corradjust", [
            ...[
                "run",
                "--data",
                join(data, "counts.tsv"),
                "--samples",
                join(data, "samples.tsv"),
                "--features",
                features,
            ],
            ...[
                "--gmt",
                join(data, "pathways.gmt"),
                "--group-column",
                "none",
                "--no-plots",
                "--quiet",
                "--out",
                join(folder, "out"),
            ],
        ]);
    run(join(data, "features.tsv"));
    const [first, second] = readTable("hubs.tsv");
    const renamed = readFileSync(join(data, "features.tsv"), "utf8")
        .replace(`\t${first.feature_name}\t`, `\t${ODD_NAME}\t`)
        .replace(`\t${second.feature_name}\t`, "\t=SUM(A1)\t");
    writeFileSync(join(folder, "features.tsv"), renamed);
    run(join(folder, "features.tsv"));
}

const title = (text) => page.locator("#view h2").filter({ hasText: text }).waitFor();
const column = (table, n) => page.locator(`table[aria-label=${table}] tbody td:nth-child(${n})`).allTextContents();

async function search(text) {
    await page.getByLabel("Gene, module or set").fill(text);
    await page.keyboard.press("Enter");
}

before(async () => {
    makeNetwork();
    const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
    page = await browser.newPage();
    page.setDefaultTimeout(10_000);
    page.on("pageerror", (error) => surprises.push(error.message));
    page.on("dialog", (dialog) => surprises.push(dialog.message()));
    page.on("console", (message) => message.type() === "error" && surprises.push(message.text()));
    page.on("request", (request) => /^(file|data|blob):/.test(request.url()) || surprises.push(request.url()));
    await page.goto(address);
});

after(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
});

test("the overview sorts and filters", async () => {
    await title("The modules");
    const sizes = readTable("module_summary.tsv").map((row) => Number(row.size));
    await page.getByRole("button", { name: "Genes", exact: true }).click();
    assert.deepEqual((await column("modules", 2)).map(Number), sizes.toSorted((a, b) => a - b).slice(0, 25));
    await page.getByLabel("Filter modules").fill("<SCRIPT>");
    assert.deepEqual(await column("modules", 1), ["1"]);
});

test("a search shows the partners of neighbours.tsv, a click follows one, and Back returns", async () => {
    await search(ODD_NAME.toUpperCase());
    await title(ODD_NAME);
    const partners = readTable("neighbours.tsv").filter((row) => row.feature_name1 === ODD_NAME);
    assert.deepEqual(
        await column("partners", 2),
        partners.map((row) => row.feature_name2.replace(/^'/, "")),
    );
    assert.deepEqual(
        await column("partners", 3),
        partners.map((row) => Number(row.corr_clean).toFixed(2)),
    );
    assert.deepEqual(
        await column("partners", 6),
        partners.map((row) => row.rank_raw),
    );

    await page.locator("table[aria-label=partners] tbody a").first().click();
    await title(partners[0].feature_id2);
    await page.goBack();
    await title(ODD_NAME);
});

test("the keyboard leads on to the module, whose genes download", async () => {
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await title("Module 1:");
    const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByText("Download", { exact: true }).click(),
    ]);
    const names = readFileSync(await download.path(), "utf8")
        .trimEnd()
        .split("\n")
        .slice(1)
        .map((line) => line.split("\t")[1]);
    const expected = readTable("modules.tsv")
        .filter((row) => row.module === "1")
        .map((row) => row.feature_name);
    assert.deepEqual(names.toSorted(), expected.toSorted());
    assert.ok(names.includes("'=SUM(A1)"));
});

test("the address keeps the trait, and the page fits a narrow window", async () => {
    await page.getByLabel("Activity against").selectOption("batch");
    await page.setViewportSize({ width: 360, height: 700 });
    await page.reload();
    assert.equal(await page.getByLabel("Activity against").inputValue(), "batch");
    assert.equal(await page.locator("circle.sample").count(), 160);
    assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth), 360);
});

test("a name that is not there says so, and words find the enriched sets", async () => {
    await search("no such gene");
    await title("What matches");
    assert.match(await page.locator("#view").innerText(), /no gene with the name/);

    const { set, module } = readTable("module_enrichment.tsv")[0];
    await search(set.replaceAll("_", " ").toLowerCase());
    await title(set.split("_")[0].toLowerCase());
    assert.ok((await column("sets", 1)).includes(module));
});

test("a list of genes shows each, and names those that are not there", async () => {
    const [first, second] = readTable("hubs.tsv")
        .slice(2, 4)
        .map((row) => row.feature_name);
    await search(`${first}, nowhere; ${second}`);
    await title("3 genes");
    assert.deepEqual(await column("matches", 1), [first, second]);
    assert.match(await page.locator("#view").innerText(), /no gene with these names: nowhere/);
});

test("the overview shows every module's link to a trait, and Back keeps its filter", async () => {
    await page.goto(address);
    await page.getByLabel("Links to the trait").selectOption("batch");
    const tests = readTable("module_associations.tsv").filter((row) => row.variable === "batch");
    const shown = await page.locator("table[aria-label=modules] tbody").innerText();
    const count = (verdict) => shown.split(`\t${verdict}\t`).length - 1;
    assert.equal(
        count("specific") + count("broad") + count("none"),
        Math.min(25, new Set(tests.map((row) => row.module)).size),
    );

    await page.getByLabel("Filter modules").fill("<SCRIPT>");
    await page.locator("table[aria-label=modules] tbody a").first().click();
    await title("Module 1:");
    await page.goBack();
    await title("The modules");
    assert.deepEqual(await column("modules", 1), ["1"]);
});

test("nothing was fetched, and no name ran as a script", () => assert.deepEqual(surprises, []));
