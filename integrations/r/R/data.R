# The forms in which R holds a study: a matrix or a SummarizedExperiment, and data frames that describe its sides.

is_experiment <- function(x) {
  inherits(x, "SummarizedExperiment")
}

# The colData of an experiment is its sample sheet, unless another is given.
with_own_samples <- function(arguments) {
  x <- arguments[["data"]]
  if (!is_experiment(x)) return(arguments)
  sheet <- plain_columns(SummarizedExperiment::colData(x))
  if (is.null(arguments[["samples"]]) && ncol(sheet) > 0) arguments[["samples"]] <- sheet
  if (!is.null(arguments[["layer"]])) {
    SummarizedExperiment::assays(x) <- list(SummarizedExperiment::assay(x, arguments[["layer"]]))
    arguments[["data"]] <- x
    arguments[["layer"]] <- NULL
  }
  arguments
}

# Lists and matrices within a column have no place in a sheet.
plain_columns <- function(table) {
  is_plain <- vapply(seq_len(ncol(table)), function(j) is.atomic(table[[j]]) && is.null(dim(table[[j]])), TRUE)
  as.data.frame(table[, is_plain, drop = FALSE], optional = TRUE)
}

write_data <- function(x, path, job) {
  descriptions <- if (is_experiment(x)) plain_columns(SummarizedExperiment::rowData(x))
  values <- as.matrix(if (is_experiment(x)) SummarizedExperiment::assay(x) else x)
  if (!is.numeric(values)) refuse("The data must hold only numbers. Move its ids to the row and column names.")
  if (is.null(rownames(values)) || is.null(colnames(values))) refuse("The data needs row names and column names.")
  write_matrix(if (job$samples_in_rows) t(values) else values, path, descriptions)
}

write_samples <- function(value, path, job) {
  sheet <- plain_columns(as_table(value, "samples"))
  # A file cannot show that batches 1 to 20 are labels, but a factor does.
  is_numbered <- function(column) is.factor(column) && !all(is.na(suppressWarnings(as.numeric(levels(column)))))
  job$categories <- union(job$categories, names(Filter(is_numbered, sheet)))
  write_table(with_row_names(sheet, ""), path)
}

# Modules may be a named vector, as WGCNA's colours are.
write_features <- function(value, path, job) {
  if (is.atomic(value) && !is.null(names(value))) value <- data.frame(feature_id = names(value), module = unname(value))
  table <- plain_columns(as_table(value, basename(path)))
  write_table(if ("feature_id" %in% names(table)) table else with_row_names(table, "feature_id"), path)
}

as_table <- function(value, name) {
  if (length(dim(value)) != 2) refuse("`", name, "` must be a data frame or a path.")
  if (is.matrix(value)) as.data.frame(value) else value
}

# Mere row numbers would be taken for a trait.
with_row_names <- function(table, heading) {
  if (!is.character(attr(table, "row.names"))) return(table)
  joined <- cbind(rownames(table), table)
  names(joined) <- c(heading, names(table))
  joined
}

# The tool makes repeated ids distinct. If nothing was left out, the data's own names go back.
named_like <- function(clean, x, samples_in_rows) {
  if (is.null(clean) || is.null(dim(x))) return(clean)
  if (samples_in_rows) clean <- t(clean)
  starts_alike <- function(side) all(startsWith(dimnames(clean)[[side]], as_text(dimnames(x)[[side]])))
  if (identical(dim(clean), dim(x)) && starts_alike(1) && starts_alike(2)) dimnames(clean) <- dimnames(x)
  clean
}
