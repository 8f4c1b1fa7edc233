# Runs a command, and reads what it wrote. If it fails or is interrupted, a folder that it made is removed.
call_tool <- function(command, arguments) {
  is_temporary <- is.null(arguments[["out"]])
  folder <- if (is_temporary) tempfile("corradjust-") else absolute(arguments[["out"]])
  is_new <- !file.exists(folder)
  inputs <- tempfile("corradjust-input-")
  dir.create(inputs)
  is_done <- FALSE
  on.exit({
    # A run that refuses its test data has saved the fit, which is worth keeping.
    is_kept <- is_done || (!is_temporary && file.exists(file.path(folder, "model.corradjust")))
    unlink(c(inputs, if (is_new && !is_kept) folder), recursive = TRUE, expand = FALSE)
  })

  arguments[["out"]] <- folder
  if ("binary" %in% names(tool_description()$commands[[command]]$options)) arguments[["binary"]] <- TRUE
  outcome <- execute(hand_over(command, arguments, inputs), inputs)
  is_done <- TRUE

  result <- read_result(folder, as.character(outcome$files), outcome$text)
  samples_in_rows <- identical(arguments[["orientation"]], "samples-in-rows")
  result["clean"] <- list(named_like(result[["clean"]], arguments[["data"]], samples_in_rows))
  structure(result, class = "corradjust_result", is_temporary = is_temporary)
}

read_result <- function(folder, files, text) {
  read_all <- function(pattern, read, among = files) {
    found <- grep(pattern, among, value = TRUE)
    structure(lapply(file.path(folder, found), read), names = sub(pattern, "", found))
  }
  read_bytes <- function(path) readBin(path, "raw", file.size(path))
  read_json <- function(path) jsonlite::read_json(path, simplifyVector = TRUE)

  matrices <- read_all("[.]bin$", read_matrix)
  unlink(file.path(folder, sprintf("%s.bin", names(matrices))), expand = FALSE)
  summary <- read_all("[.]json$", read_json)[["summary"]]
  list(
    clean = matrices[["data_clean"]],
    test_clean = matrices[["test/data_clean"]],
    verdict = summary[["verdict"]],
    summary = summary,
    tables = read_all("[.]tsv$", read_table, among = files[basename(files) != "data_clean.tsv"]),
    pages = unlist(read_all("[.]html$", identity)),
    model = read_all("[.]corradjust$", read_bytes)[["model"]],
    modules = read_all("[.]corradjust$", read_bytes)[["modules"]],
    folder = folder,
    text = text
  )
}

#' The result of a command
#'
#' Printing it gives the verdict, and what was found. It is a list of:
#'
#' * `clean`: the cleaned data, with the dimnames of the data. Features and samples that were left out are absent.
#' * `test_clean`: the same for the samples of `test`, with features in rows.
#' * `verdict`: whether the correction held on unseen samples, in a word such as `"gain"`.
#' * `summary`: the content of `summary.json`. PCs are numbered from 0.
#' * `tables`: every table as a data frame, such as `modules`, or `group_tumor/modules` if there are several groups.
#' * `pages`: the paths of the report and the explorer, for [utils::browseURL()].
#' * `model`: the saved model. Pass the result itself as `model`.
#' * `modules`: the saved modules. Pass the result itself as `modules`.
#' * `folder`: where the files are. Without `out` it is deleted when R ends.
#' * `text`: what is printed.
#'
#' Whatever a command does not make is `NULL`.
#'
#' @param x A result.
#' @param ... Not used.
#' @return The result, invisibly.
#' @aliases corradjust_result
#' @export
print.corradjust_result <- function(x, ...) {
  writeLines(x$text)
  if (attr(x, "is_temporary")) writeLines("These files are deleted when R ends. To keep them, pass `out`.")
  invisible(x)
}
