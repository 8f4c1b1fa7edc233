# Cleans an R matrix with the corradjust tool, and reads the results back. Run it from the repository's root.

corradjust <- function(...) {
  status <- system2("corradjust", shQuote(c(..., "--quiet")))
  if (status != 0) stop("corradjust failed with status ", status)
}

# Takes genes x samples, named as in the gene sets. Returns the cleaned matrix, and one group's modules.
clean <- function(counts, samples, gmt, group) {
  folder <- tempfile()
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  path <- function(name) file.path(folder, name)
  write.csv(counts, path("counts.csv"))
  write.csv(samples, path("samples.csv"))

  study <- c("--data", path("counts.csv"), "--samples", path("samples.csv"), "--out", folder, "--no-plots")
  corradjust("run", study, "--gmt", gmt, "--counts", "--features-in-rows")
  corradjust("network", study, "--model", path("model.corradjust"), "--group", group)

  # Ids such as 007 and NA must stay text.
  read <- function(name) read.delim(path(name), colClasses = c(feature_id = "character"), na.strings = "", check.names = FALSE)
  cleaned <- read("data_clean.tsv")
  list(data = as.matrix(data.frame(cleaned, row.names = 1, check.names = FALSE)), modules = read("modules.tsv"))
}

features <- read.delim("data/features.tsv", row.names = 1)
counts <- t(read.delim("data/counts.tsv", row.names = 1, check.names = FALSE))
rownames(counts) <- features[rownames(counts), "feature_name"]
samples <- read.delim("data/samples.tsv", row.names = 1)

result <- clean(counts, samples, "data/pathways.gmt", group = "tumor")
cat("Cleaned:", dim(result$data), "\n")
cat("Modules:", max(result$modules$module), "\n")
