# Finds the tool, runs it, and turns its news into messages, warnings and errors.

descriptions <- new.env()

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "corradjust_error"))
}

find_tool <- function() {
  given <- Sys.getenv("CORRADJUST_TOOL")
  if (nzchar(given)) {
    places <- Sys.which(path.expand(given))
    if (!nzchar(places)) refuse("CORRADJUST_TOOL is '", given, "', which is no program. Correct it, or unset it.")
  } else {
    bundled <- system.file("bin", c("CorrAdjust.Cli", "CorrAdjust.Cli.exe"), package = "corradjust")
    places <- c(bundled, Sys.which("corradjust"))
  }
  if (!any(nzchar(places))) {
    refuse("The tool corradjust was not found. Install it, and put it on the PATH or set CORRADJUST_TOOL to its path.")
  }
  absolute(places[nzchar(places)][[1]])
}

# The tool runs in a folder of its own, and the path need not exist yet.
absolute <- function(path) {
  path <- path.expand(path)
  if (grepl("^([/\\\\]|[A-Za-z]:)", path)) path else file.path(getwd(), path)
}

# The tool's own account of its commands and their options.
tool_description <- function() {
  tool <- find_tool()
  if (is.null(descriptions[[tool]])) assign(tool, describe(tool), envir = descriptions)
  descriptions[[tool]]
}

describe <- function(tool) {
  wanted <- paste(utils::packageVersion("corradjust")[1, 1:2])
  remedy <- paste0("This package needs corradjust ", wanted, ". Install that, and set CORRADJUST_TOOL to its path.")
  done <- processx::run(tool, "describe", error_on_status = FALSE)
  if (done$status != 0 || !startsWith(done$stdout, "{")) {
    refuse(tool, " is too old, or cannot start (", trimws(done$stderr), "). ", remedy)
  }
  described <- jsonlite::parse_json(done$stdout)
  if (!startsWith(described$version, paste0(wanted, "."))) {
    refuse(tool, " has version ", described$version, ". ", remedy)
  }
  described
}

# Runs the tool in the folder, and gives its last word: a short result, and the files that it wrote.
execute <- function(words, folder) {
  errors <- file.path(folder, "stderr")
  news <- listen(words, folder, errors)
  for (each in Filter(function(each) each$kind == "warning", news)) {
    warning(warningCondition(each$text, class = "corradjust_warning"))
  }
  outcome <- Find(function(each) each$kind %in% c("result", "error"), news)
  if (is.null(outcome)) {
    complaint <- paste(readLines(errors, warn = FALSE), collapse = "\n")
    refuse("The tool ended without a result, as it does if the system runs out of memory. ", complaint)
  }
  if (outcome$kind == "error") refuse(outcome$text)
  outcome
}

listen <- function(words, folder, errors) {
  words <- as_utf8(words)
  # Unmarked, the bytes reach the tool as they are, in any locale.
  if (.Platform$OS.type == "unix") Encoding(words) <- "unknown"
  process <- processx::process$new(
    find_tool(), words,
    stdin = "|", stdout = "|", stderr = errors, wd = folder, env = c("current", CORRADJUST_CALLER = "r")
  )
  on.exit(stop_tool(process))

  news <- list()
  while (process$is_incomplete_output()) {
    process$poll_io(200)
    for (each in lapply(process$read_output_lines(), jsonlite::parse_json)) {
      if (each$kind == "progress") message(each$text) else news <- c(news, list(each))
    }
  }
  news
}

# Closing its input asks the tool to stop and tidy up.
stop_tool <- function(process) {
  close(process$get_input_connection())
  process$wait(timeout = 10000)
  process$kill()
}
