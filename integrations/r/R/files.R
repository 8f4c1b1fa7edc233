# Matrices and data frames to the tool's files and back. Ids stay text, and numbers stay exact.

matrix_mark <- "CorrAdjust matrix 1"

# The matrix has features in rows. The descriptions are a data frame with a row for each.
write_matrix <- function(x, path, descriptions = NULL) {
  ids <- list(samples = as_text(colnames(x)), features = as_text(rownames(x)))
  if (length(descriptions) > 0) ids$descriptions <- lapply(descriptions, as_text)
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(c(matrix_mark, jsonlite::toJSON(ids)), connection, useBytes = TRUE)

  # writeBin takes at most 2 GB at once.
  features <- seq_len(nrow(x))
  for (block in split(features, (features - 1) %/% 1000)) {
    writeBin(as.double(t(x[block, , drop = FALSE])), connection, endian = "little")
  }
}

read_matrix <- function(path) {
  connection <- file(path, "rb")
  on.exit(close(connection))
  ids <- jsonlite::parse_json(readLines(connection, n = 2, encoding = "UTF-8")[[2]], simplifyVector = TRUE)
  count <- as.double(length(ids$samples)) * length(ids$features)
  values <- readBin(connection, "double", n = count, endian = "little")
  matrix(values, nrow = length(ids$features), byrow = TRUE, dimnames = list(ids$features, ids$samples))
}

write_table <- function(table, path) {
  rows <- do.call(paste, c(unname(lapply(table, as_cells)), sep = "\t"))
  write_text(c(paste(as_cells(names(table)), collapse = "\t"), rows), path)
}

read_table <- function(path) {
  table <- utils::read.delim(
    path,
    colClasses = "character", check.names = FALSE, na.strings = "", encoding = "UTF-8", row.names = NULL
  )
  is_text <- grepl(tool_description()$text_columns, names(table))
  table[is_text] <- lapply(table[is_text], unguarded)
  table[!is_text] <- lapply(table[!is_text], as_numbers)
  names(table) <- unguarded(names(table))
  table
}

write_sets <- function(sets, path) {
  line <- function(name, members) {
    if (!is.atomic(members)) refuse("The gene set '", name, "' must be a vector of genes.")
    paste(as_cells(c(name, "na", as_text(members))), collapse = "\t")
  }
  write_text(unlist(Map(line, names(sets), sets)), path)
}

write_text <- function(lines, path) {
  writeLines(as_utf8(lines), path, useBytes = TRUE)
}

# as.character() keeps only 15 digits, and makes 1e+05 of an id.
as_text <- function(values) {
  text <- as.character(values)
  if (is.numeric(values) && is.double(values)) {
    known <- values[is.finite(values)]
    short <- sprintf("%.15g", known)
    text[is.finite(values)] <- ifelse(as_numbers(short) == known, short, sprintf("%.17g", known))
  }
  text[is.na(values)] <- ""
  as_utf8(text)
}

# In the C locale, R would escape each byte of text that is UTF-8 already.
as_utf8 <- function(text) {
  is_unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(is_unmarked)) Encoding(text[is_unmarked]) <- "UTF-8"
  enc2utf8(text)
}

as_cells <- function(values) {
  text <- as_text(values)
  needs_quotes <- grepl("[\t\r\n\"]", text)
  text[needs_quotes] <- paste0('"', gsub('"', '""', text[needs_quotes], fixed = TRUE), '"')
  text
}

# R's own reading of a number can miss by the last bit, and that of JSON does not. Other text is left as it is.
as_numbers <- function(cells) {
  numbers <- suppressWarnings(as.numeric(cells))
  if (any(is.na(numbers) & !is.na(cells))) return(unguarded(cells))
  is_json <- grepl("^-?(0|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]+)?$", cells, perl = TRUE)
  json <- paste0("[", paste(cells[is_json], collapse = ","), "]")
  numbers[is_json] <- as.double(unlist(jsonlite::parse_json(json)))
  numbers
}

# The tool puts an apostrophe before whatever a spreadsheet would run.
unguarded <- function(text) {
  sub("^'(?='*\\s*[-=+@].)", "", text, perl = TRUE)
}
