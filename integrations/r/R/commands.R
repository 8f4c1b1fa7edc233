#' Remove hidden confounders, and find the modules
#'
#' `corradjust()` fits a correction, checks it on unseen samples, cleans the data, and finds and tests the modules.
#' `corradjust_fit()` only fits, and `corradjust_compare()` finds which correction is best for the data.
#'
#' The tool is looked for at `CORRADJUST_TOOL`, then inside this package, and then on the `PATH`. Its warnings have
#' the class `corradjust_warning`, and its errors `corradjust_error`.
#'
#' @param x A matrix with features in rows, a `SummarizedExperiment`, or the path of a table. A `DGEList`, an
#'   `ExpressionSet` and tximport's list will do too. Of an experiment the first
#'   assay is used, or that of `layer`; its `rowData` may hold the genes' names.
#' @param gmt Gene sets: a named list of genes, a data frame of terms and genes, or paths of GMT files. An unnamed list
#'   of these gives several collections.
#' @param samples A data frame with a row for each sample: groups, subjects, covariates and traits. By default an
#'   experiment's `colData`.
#' @param features A data frame with `feature_name` and `feature_type`, and the ids as row names or in `feature_id`.
#' @param ... Any flag of the tool, in snake case: `method = "auto"`, `n_pcs = 20`, `covariates = c("sex", "batch")`.
#'   `out` names a folder for the files. [corradjust_options()] lists them all.
#' @return A [corradjust_result].
#' @references Nersisyan, Loher and Rigoutsos (2025). Nucleic Acids Research 53(10), gkaf444.
#' @examples
#' # The first 30 features vary together.
#' set.seed(1)
#' x <- matrix(rnorm(300 * 120), 300, dimnames = list(paste0("f", 1:300), paste0("s", 1:120)))
#' x[1:30, ] <- x[1:30, ] + rep(2 * rnorm(120), each = 30)
#' if (nzchar(Sys.which("corradjust")) || nzchar(Sys.getenv("CORRADJUST_TOOL"))) {
#'   result <- corradjust(x, no_plots = TRUE, quiet = TRUE)
#'   result$tables$module_summary
#' }
#' @export
corradjust <- function(x, gmt = NULL, samples = NULL, features = NULL, ...) {
  call_tool("run", list(data = x, gmt = gmt, samples = samples, features = features, ...))
}

#' @rdname corradjust
#' @export
corradjust_fit <- function(x, gmt = NULL, samples = NULL, features = NULL, ...) {
  call_tool("fit", list(data = x, gmt = gmt, samples = samples, features = features, ...))
}

#' @rdname corradjust
#' @export
corradjust_compare <- function(x, gmt = NULL, samples = NULL, features = NULL, ...) {
  call_tool("compare", list(data = x, gmt = gmt, samples = samples, features = features, ...))
}

#' Apply a fitted model
#'
#' * `corradjust_transform()` cleans data.
#' * `corradjust_score()` scores each feature before and after cleaning.
#' * `corradjust_network()` finds modules, their hubs and their gene sets.
#' * `corradjust_diff()` finds the pairs and modules whose correlation differs between two groups.
#' * `corradjust_candidates()` ranks features by their tie to `genes`, or to a `set`.
#' * `corradjust_export()` writes correlations to the file `out`, whose extension chooses the format.
#'
#' @inheritParams corradjust
#' @param model The result of [corradjust()] or [corradjust_fit()], or the path of a saved model.
#' @param out The file to write.
#' @return A [corradjust_result]; from `corradjust_export()`, the path.
#' @examples
#' # The first 30 features vary together.
#' set.seed(1)
#' x <- matrix(rnorm(300 * 120), 300, dimnames = list(paste0("f", 1:300), paste0("s", 1:120)))
#' x[1:30, ] <- x[1:30, ] + rep(2 * rnorm(120), each = 30)
#' if (nzchar(Sys.which("corradjust")) || nzchar(Sys.getenv("CORRADJUST_TOOL"))) {
#'   fit <- corradjust_fit(x, remove_pcs = 1, no_plots = TRUE, quiet = TRUE)
#'   dim(corradjust_transform(x, fit, quiet = TRUE)$clean)
#' }
#' @export
corradjust_transform <- function(x, model, samples = NULL, ...) {
  call_tool("transform", list(data = x, model = model, samples = samples, ...))
}

#' @rdname corradjust_transform
#' @export
corradjust_score <- function(x, model, samples = NULL, ...) {
  call_tool("score", list(data = x, model = model, samples = samples, ...))
}

#' @rdname corradjust_transform
#' @export
corradjust_network <- function(x, model, samples = NULL, ...) {
  call_tool("network", list(data = x, model = model, samples = samples, ...))
}

#' @rdname corradjust_transform
#' @export
corradjust_diff <- function(x, model, samples = NULL, ...) {
  call_tool("diff", list(data = x, model = model, samples = samples, ...))
}

#' @rdname corradjust_transform
#' @export
corradjust_candidates <- function(x, model, samples = NULL, ...) {
  call_tool("candidates", list(data = x, model = model, samples = samples, ...))
}

#' @rdname corradjust_transform
#' @export
corradjust_export <- function(x, model, out, samples = NULL, ...) {
  call_tool("export", list(data = x, model = model, samples = samples, out = out, ...))
  invisible(out)
}

#' Use known modules
#'
#' `corradjust_activity()` scores modules in new samples, on the scale of the samples in which they were found.
#' `corradjust_overlap()` tests which modules of two sets share genes.
#'
#' @inheritParams corradjust
#' @param modules The result of [corradjust()] or [corradjust_network()], or the path of its folder.
#' @param other A second set. For overlaps, either set may also be a data frame, or a vector named by gene.
#' @return A [corradjust_result].
#' @export
corradjust_activity <- function(x, modules, samples = NULL, ...) {
  call_tool("activity", list(data = x, modules = modules, samples = samples, ...))
}

#' @rdname corradjust_activity
#' @export
corradjust_overlap <- function(modules, other, ...) {
  call_tool("overlap", list(modules = modules, other = other, ...))
}

#' What recurs in other studies
#'
#' `corradjust_replicate()` tests the first study's modules in the others, or those of `modules`: a data frame, or a
#' vector named by gene such as WGCNA's colours. `corradjust_consensus()` pools the studies into one network.
#'
#' @inheritParams corradjust
#' @param studies A named list. Each item is a study's data, or a list of its `data` and any of `model`, `samples` and
#'   `group`. A study without a model is fitted with the arguments given.
#' @return A [corradjust_result].
#' @examples
#' # The first 30 features vary together.
#' set.seed(1)
#' x <- matrix(rnorm(300 * 120), 300, dimnames = list(paste0("f", 1:300), paste0("s", 1:120)))
#' x[1:30, ] <- x[1:30, ] + rep(2 * rnorm(120), each = 30)
#' if (nzchar(Sys.which("corradjust")) || nzchar(Sys.getenv("CORRADJUST_TOOL"))) {
#'   halves <- list(one = x[, 1:60], two = x[, 61:120])
#'   corradjust_replicate(halves, remove_pcs = "none", no_plots = TRUE, quiet = TRUE)$tables$preservation
#' }
#' @export
corradjust_replicate <- function(studies, gmt = NULL, ...) {
  call_tool("replicate", list(studies = studies, gmt = gmt, ...))
}

#' @rdname corradjust_replicate
#' @export
corradjust_consensus <- function(studies, gmt = NULL, ...) {
  call_tool("consensus", list(studies = studies, gmt = gmt, ...))
}

#' The arguments of a command
#'
#' They come from the tool itself, so they are those of the version that is installed.
#'
#' @param command A command of the tool. `"run"` is that of [corradjust()].
#' @return A data frame with each argument's name, its kind of value, and what it means.
#' @export
corradjust_options <- function(command = "run") {
  commands <- tool_description()$commands
  known <- commands[[match.arg(command, names(commands))]]$options
  field <- function(name) vapply(known, `[[`, "", name, USE.NAMES = FALSE)
  data.frame(argument = names(known), value = field("value"), description = field("description"))
}
