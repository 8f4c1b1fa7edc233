skip_without_tool()
study <- new_study()
result <- quick(corradjust, study$x, samples = study$sheet)

test_that("a run keeps the dimnames, and ids stay text", {
  expect_identical(dimnames(result$clean), dimnames(study$x))
  expect_setequal(result$tables$modules$feature_id, rownames(study$x))
  expect_identical(result$tables$eigengenes$sample, colnames(study$x))
  expect_equal(result$summary$confounder_pcs, 0)
  expect_identical(result$verdict, "gain")
  expect_output(print(result), "Report: ")
  expect_true(all(file.exists(result$pages[c("report", "network")])))
})

test_that("numbers go in and come back exactly", {
  in_file <- corradjust:::read_table(file.path(result$folder, "data_clean.tsv"))
  expect_identical(unname(t(as.matrix(in_file[-1]))), unname(result$clean))

  numbers <- c(rnorm(2000) * 10^runif(2000, -30, 30), 100000, NA)
  path <- tempfile()
  corradjust:::write_table(data.frame(sample = "a", number = numbers), path)
  expect_identical(corradjust:::read_table(path)$number, numbers)
})

test_that("a factor's numbers are labels", {
  tests <- result$tables$module_associations
  expect_match(tests$test[tests$variable == "batch"], "anova", ignore.case = TRUE)
})

test_that("an experiment, or a turned matrix, gives the same", {
  skip_if_not_installed("SummarizedExperiment")
  x <- study$x
  rownames(x) <- paste0("ID", 1:300)
  experiment <- SummarizedExperiment::SummarizedExperiment(
    list(other = x * 0, logs = x),
    colData = study$sheet, rowData = data.frame(symbol = rownames(study$x))
  )
  again <- quick(corradjust, experiment, layer = "logs")
  expect_equal(unname(again$clean), unname(result$clean))
  expect_setequal(again$tables$module_associations$variable, c("trait", "batch"))

  turned <- corradjust_transform(t(study$x), result, orientation = "samples-in-rows", quiet = TRUE)
  expect_identical(turned$clean, t(result$clean))
})

test_that("the other commands take the result as their model", {
  found <- corradjust_candidates(study$x, result, genes = study$sets$set_2[1:5], quiet = TRUE)
  expect_setequal(found$tables$candidates$feature_id[1:25], study$sets$set_2[-(1:5)])
  network <- corradjust_network(study$x, result, no_plots = TRUE, quiet = TRUE)
  expect_identical(network$tables$modules, result$tables$modules)
  path <- corradjust_export(study$x, result, tempfile(fileext = ".tsv"), top = 7, quiet = TRUE)
  expect_length(readLines(path), 8)

  studies <- list(a = list(data = study$x, model = result), b = new_study(2)$x)
  expect_true(all(quick(corradjust_replicate, studies)$tables$preservation$padj < 0.05))
  expect_identical(quick(corradjust_consensus, studies)$tables$study_weights$study, c("a", "b"))

  groups <- data.frame(id = colnames(study$x), group = c("a", "b"))
  fit <- quick(corradjust_fit, study$x, samples = groups)
  expect_true(all(corradjust_diff(study$x, fit, groups, quiet = TRUE)$tables$diff_pairs$padj > 0.01))
})

test_that("errors and warnings are R's, and spell options as R does", {
  out <- tempfile()
  gaps <- replace(study$x, 5, NA)
  expect_error(quick(corradjust, gaps, out = out), '`missing = "impute"`', class = "corradjust_error")
  expect_false(file.exists(out))
  expect_error(quick(corradjust, study$x, n_PCs = 3), "Did you mean `n_pcs`")
  expect_warning(corradjust_candidates(study$x, result, genes = c("004", "005", "006", "nope"), quiet = TRUE), "nope")
})

test_that("leaving in the middle stops the tool and leaves nothing", {
  before <- list.files(tempdir())
  leave <- function(condition) if (grepl("Searching", conditionMessage(condition))) invokeRestart("leave")
  running <- function() corradjust(study$x, study$sets, min_pairs = 20, permutations = 5000)
  left <- withRestarts(withCallingHandlers(running(), message = leave), leave = function() "left")
  expect_identical(left, "left")
  expect_identical(list.files(tempdir()), before)
})

test_that("modules are scored in one sample as in the study, and overlap with themselves", {
  alone <- corradjust_activity(study$x[, 1, drop = FALSE], result, quiet = TRUE)$tables$module_activity
  expect_equal(alone, result$tables$module_activity[1, ])
  overlaps <- corradjust_overlap(result, result$tables$modules, quiet = TRUE)$tables$module_overlaps
  expect_identical(unique(overlaps$jaccard), 1)
})

test_that("a DGEList and an ExpressionSet keep their groups, and integer row names can be ids", {
  x <- study$x
  colnames(x) <- 101:180
  sheet <- data.frame(group = rep(c("a", "b"), 40), lib.size = 1, row.names = 101:180)
  groups_of <- function(...) suppressWarnings(quick(corradjust_fit, ...))$summary$groups
  expect_identical(groups_of(structure(list(counts = x, samples = sheet), class = "DGEList")), c("a", "b"))
  expect_identical(groups_of(list(counts = x, abundance = x), samples = sheet), c("a", "b"))

  skip_if_not_installed("Biobase")
  expect_identical(groups_of(Biobase::ExpressionSet(x, Biobase::AnnotatedDataFrame(sheet))), c("a", "b"))
})

test_that("sparse cells are added up as dense ones are", {
  skip_if_not_installed("Matrix")
  cells <- round(2^(cbind(study$x, study$x) - 4))
  colnames(cells) <- paste0("cell", 1:160)
  sheet <- data.frame(donor = rep(paste0("d", 1:80), 2), row.names = colnames(cells))
  score_of <- function(x) {
    suppressWarnings(quick(corradjust_fit, x, samples = sheet, sum_by = "donor"))$summary$validation_score_raw
  }
  expect_identical(score_of(Matrix::Matrix(cells, sparse = TRUE)), score_of(cells))
})

test_that("a path with an accent survives the C locale", {
  skip_on_os("windows")
  before <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", before))
  Sys.setlocale("LC_CTYPE", "C")
  folder <- file.path(tempfile(), rawToChar(as.raw(c(0x63, 0xc3, 0xb4, 0x6c))))
  corradjust_overlap(result, result, out = folder, quiet = TRUE)
  expect_true(file.exists(file.path(folder, "module_overlaps.tsv")))
})
