# The forms in which R holds a study, and data frames that describe its sides.

# The values, and what an object says of its features and samples.
parts_of <- function(x, layer = NULL) {
  if (inherits(x, "SummarizedExperiment")) {
    values <- SummarizedExperiment::assay(x, if (is.null(layer)) 1 else layer)
    return(parts(values, SummarizedExperiment::rowData(x), SummarizedExperiment::colData(x)))
  }
  if (inherits(x, "ExpressionSet")) return(parts(Biobase::exprs(x), Biobase::fData(x), Biobase::pData(x)))
  if (inherits(x, "DGEList")) return(parts(x[["counts"]], x[["genes"]], own_columns(x[["samples"]])))
  if (is_tximport(x)) parts(x[["counts"]])
}

parts <- function(values, features = NULL, samples = NULL) {
  structure(list(values = values, features = features, samples = samples), class = "corradjust_parts")
}

is_tximport <- function(x) {
  is.list(x) && !is.data.frame(x) && all(c("counts", "abundance") %in% names(x))
}

# edgeR adds two columns of its own, and a group 1 where none was given.
own_columns <- function(sheet) {
  sheet[setdiff(names(sheet), c("lib.size", "norm.factors", if (length(unique(sheet$group)) < 2) "group"))]
}

# An object's own sample sheet is used, unless another is given.
with_own_samples <- function(arguments) {
  own <- parts_of(arguments[["data"]], arguments[["layer"]])
  if (is.null(own)) return(arguments)
  sheet <- if (!is.null(own$samples)) plain_columns(own$samples)
  if (is.null(arguments[["samples"]]) && length(sheet) > 0) arguments[["samples"]] <- sheet
  if (inherits(arguments[["data"]], "SummarizedExperiment")) arguments[["layer"]] <- NULL
  arguments[["data"]] <- own
  arguments
}

# Lists and matrices within a column have no place in a sheet.
plain_columns <- function(table) {
  is_plain <- vapply(seq_len(ncol(table)), function(j) is.atomic(table[[j]]) && is.null(dim(table[[j]])), TRUE)
  as.data.frame(table[, is_plain, drop = FALSE], optional = TRUE)
}

write_data <- function(x, path, job) {
  own <- if (inherits(x, "corradjust_parts")) x else parts_of(x)
  if (is.null(own)) own <- parts(x)
  values <- own$values
  if (!(job$adds_up && inherits(values, "sparseMatrix"))) values <- as_numeric_matrix(values)
  if (is.null(rownames(values)) || is.null(colnames(values))) refuse("The data needs row names and column names.")
  job$ids <- dimnames(values)
  if (!is.matrix(values)) return(write_cells(if (job$samples_in_rows) Matrix::t(values) else values, path))
  descriptions <- if (!is.null(own$features)) plain_columns(own$features)
  write_matrix(if (job$samples_in_rows) t(values) else values, path, descriptions)
}

as_numeric_matrix <- function(x) {
  values <- as.matrix(x)
  if (!is.numeric(values)) refuse("The data must hold only numbers. Move its ids to the row and column names.")
  values
}

# As Cell Ranger writes them, so that they stay sparse.
write_cells <- function(values, folder) {
  dir.create(folder)
  Matrix::writeMM(values, file.path(folder, "matrix.mtx"))
  write_text(as_cells(rownames(values)), file.path(folder, "features.tsv"))
  write_text(as_cells(colnames(values)), file.path(folder, "barcodes.tsv"))
}

write_samples <- function(value, path, job) {
  sheet <- plain_columns(as_table(value, "samples"))
  # A file cannot show that batches 1 to 20 are labels, but a factor does.
  is_numbered <- function(column) is.factor(column) && !all(is.na(suppressWarnings(as.numeric(levels(column)))))
  job$categories <- union(job$categories, names(Filter(is_numbered, sheet)))
  write_table(with_row_names(sheet, "", job), path)
}

# Modules may be a named vector, as WGCNA's colours are.
write_features <- function(value, path, job) {
  if (is.atomic(value) && !is.null(names(value))) value <- data.frame(feature_id = names(value), module = unname(value))
  table <- plain_columns(as_table(value, basename(path)))
  write_table(if ("feature_id" %in% names(table)) table else with_row_names(table, "feature_id", job), path)
}

as_table <- function(value, name) {
  if (length(dim(value)) != 2) refuse("`", name, "` must be a data frame or a path.")
  if (is.matrix(value)) as.data.frame(value) else value
}

# Mere row numbers would be taken for a trait, unless they are the data's ids.
with_row_names <- function(table, heading, job) {
  are_ids <- any(vapply(job$ids, function(ids) all(ids %in% rownames(table)), TRUE))
  if (!is.character(attr(table, "row.names")) && !are_ids) return(table)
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
