# Makes the built-in gene sets and tables of ids. From the repository's root:
#
#   micromamba create --prefix sources --channel conda-forge --no-deps r-msigdbr=7.5.1 r-babelgene=22.9
#   Rscript tools/built_in_data.R sources/lib/R/library
#
# Only the packages' data is read. THIRD-PARTY-NOTICES.md has its sources and licences.

target <- "src/CorrAdjust/Data/BuiltIn/Files"
largest_ontology_set <- 500
least_support <- 3

# Each species' NCBI taxon.
species <- c(
  mouse = 10090, rat = 10116, zebrafish = 7955, fly = 7227, worm = 6239, yeast = 4932, `fission-yeast` = 284812,
  chicken = 9031, frog = 8364, pig = 9823, cattle = 9913, dog = 9615, cat = 9685, horse = 9796, macaque = 9544,
  chimpanzee = 9598, opossum = 13616, platypus = 9258, anole = 28377
)

data <- new.env()
for (package in c("msigdbr", "babelgene")) lazyLoad(file.path(commandArgs(TRUE)[[1]], package, "R", "sysdata"), data)

in_order <- function(values) sort(unique(values), method = "radix")

save_lines <- function(lines, name) {
  connection <- gzfile(file.path(target, paste0(name, ".gz")), "wb", compression = 9)
  on.exit(close(connection))
  writeLines(lines, connection)
}

# Column by column, which compresses better: symbols, Entrez ids, Ensembl ids, and human orthologs.
save_genes <- function(genes, name) {
  genes[] <- lapply(genes, function(column) ifelse(is.na(column) | column == "-", "", as.character(column)))
  genes <- unique(genes[order(genes[[3]], genes[[1]], genes[[4]], method = "radix"), ])
  # An ortholog that is only the symbol in capitals need not be spelled out.
  genes[[4]][genes[[4]] == toupper(genes[[1]])] <- ""
  save_lines(vapply(genes, paste, "", collapse = "\t"), paste0("genes.", name))
}

genes <- as.data.frame(data$msigdbr_genes)
sets <- as.data.frame(data$msigdbr_genesets)
links <- as.data.frame(data$msigdbr_geneset_genes)
symbols <- split(genes$human_gene_symbol[match(links$gene_id, genes$gene_id)], links$gs_id)
members_of <- function(chosen) structure(lapply(symbols[sets$gs_id[chosen]], in_order), names = sets$gs_name[chosen])

save_sets <- function(members, name) {
  members <- members[in_order(names(members))]
  save_lines(paste(names(members), vapply(members, paste, "", collapse = "\t"), sep = "\t"), paste0("sets.", name))
}

# KEGG and BioCarta have further terms of use, and stay out.
save_sets(members_of(sets$gs_subcat %in% c("CP", "CP:PID", "CP:REACTOME", "CP:WIKIPATHWAYS")), "pathways")
ontology <- members_of(startsWith(sets$gs_subcat, "GO:"))
save_sets(ontology[lengths(ontology) <= largest_ontology_set], "ontology")
save_sets(members_of(sets$gs_cat == "H"), "hallmarks")
save_sets(members_of(sets$gs_cat == "C8"), "cell-types")
bands <- members_of(sets$gs_cat == "C1")
arms <- split(bands, sub("([pq]).*", "\\1", names(bands)))
save_sets(lapply(arms, function(arm) in_order(unlist(arm, use.names = FALSE))), "positions")

orthologs <- as.data.frame(data$orthologs_df)
human <- unname(genes[c("human_gene_symbol", "human_entrez_gene", "human_ensembl_gene", "human_gene_symbol")])
# Where the two sources call a gene differently, the symbol of the sets holds.
current <- genes$human_gene_symbol[match(orthologs$human_entrez, genes$human_entrez_gene)]
orthologs$human_symbol <- ifelse(is.na(current), orthologs$human_symbol, current)
save_genes(structure(human, names = 1:4), "human")
for (name in names(species)) {
  chosen <- orthologs$taxon_id == species[[name]] & orthologs$support_n >= least_support
  save_genes(orthologs[chosen, c("symbol", "entrez", "ensembl", "human_symbol")], name)
}
