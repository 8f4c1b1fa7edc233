skip_without_tool <- function() {
  testthat::skip_if(!nzchar(Sys.getenv("CORRADJUST_TOOL")) && !nzchar(Sys.which("corradjust")), "no tool")
}

# Ten pathways and one hidden factor. The ids look like numbers, or like code.
new_study <- function(seed = 1) {
  set.seed(seed)
  genes <- c("=A1+1", "1e3", "G\u00e9ne \"x\"", sprintf("%03d", 4:300))
  pathway <- rep(1:10, each = 30)
  activity <- matrix(rnorm(10 * 80), 10)
  x <- 8 + activity[pathway, ] + outer(rnorm(300, sd = 1.5), runif(80, -2, 2)) + rnorm(300 * 80)
  dimnames(x) <- list(gene = genes, sample = sprintf("%d%03d", seed - 1, 1:80))
  sheet <- data.frame(trait = activity[1, ], batch = factor(rep(1:20, 4)), row.names = colnames(x))
  list(x = x, sets = split(genes, paste0("set_", pathway)), sheet = sheet)
}

quick <- function(command, x, ...) {
  sets <- new_study()$sets
  command(x, gmt = sets, ..., n_pcs = 1, min_pairs = 20, high_corr_frac = 0.05, quiet = TRUE, no_plots = TRUE)
}
