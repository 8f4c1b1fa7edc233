# Turns arguments into the tool's flags, and what they hold into files.
# Each file is named after its argument, so the tool's messages name that.

hand_over <- function(command, arguments, folder) {
  known <- tool_description()$commands[[command]]$options
  arguments <- with_own_samples(Filter(Negate(is.null), arguments))
  check_names(names(arguments), names(known), command)

  job <- list2env(list(
    folder = folder,
    samples_in_rows = identical(arguments[["orientation"]], "samples-in-rows"),
    adds_up = !is.null(arguments[["sum_by"]]),
    ids = list(),
    categories = character(),
    has_own_text = FALSE
  ))
  values <- Map(function(name, value) values_of(name, value, known[[name]], job), names(arguments), arguments)
  if ("categorical" %in% names(known)) values[["categorical"]] <- union(values[["categorical"]], job$categories)
  # Otherwise a sheet's 1.204 could be taken for 1204.
  may_name_mark <- "decimal" %in% setdiff(names(known), names(values))
  if (may_name_mark && !job$has_own_text) values[["decimal"]] <- "point"
  c(command, unlist(Map(flagged, known[names(values)], values), use.names = FALSE))
}

check_names <- function(given, known, command) {
  if (!all(nzchar(given))) refuse("Every further argument needs a name, such as `method = \"auto\"`.")
  if (anyDuplicated(given)) refuse("`", given[anyDuplicated(given)], "` is given twice.")
  for (name in setdiff(given, known)) {
    distances <- utils::adist(name, known, ignore.case = TRUE)
    alike <- if (min(distances) <= 2) paste0(" Did you mean `", known[which.min(distances)], "`?")
    refuse("There is no argument `", name, "`.", alike, " See corradjust_options(\"", command, "\").")
  }
}

flagged <- function(option, values) {
  if (option$kind == "switch") return(if (values == "TRUE") option$flag)
  sprintf("%s=%s", option$flag, values)
}

values_of <- function(name, value, option, job) {
  if (name %in% c("gmt", "judge_by")) return(collection_files(name, value, job))
  if (are_data_paths(name, value)) return(data_files(value, job))
  if (option$value %in% c("FILE", "DIR")) return(as_file(name, value, name, job))
  if (are_pairs(name, value, option)) return(named_values(name, value, job))
  plain_values(name, value, option)
}

are_data_paths <- function(name, value) {
  name == "data" && is.character(value) && is.null(dim(value))
}

are_pairs <- function(name, value, option) {
  (name == "scale" || grepl("=", option$value, fixed = TRUE)) && !is.null(names(value))
}

data_files <- function(paths, job) {
  vapply(paths, function(path) as_file("data", path, "data", job), "", USE.NAMES = FALSE)
}

plain_values <- function(name, value, option) {
  if (option$kind == "switch" && !isTRUE(value) && !isFALSE(value)) refuse("`", name, "` must be TRUE or FALSE.")
  if (option$kind != "list" && length(value) != 1) refuse("`", name, "` takes one value.")
  if (length(value) == 0) empty_list(name, option) else as_text(unlist(value))
}

empty_list <- function(name, option) {
  if (name == "genes") refuse("`genes` is empty. Name at least one gene.")
  if (endsWith(option$value, "|none")) "none" else character()
}

named_values <- function(name, value, job) {
  item <- function(each, number) {
    if (name == "with") return(as_file("data", each, paste0("with_", number), job))
    paste(as_text(each), collapse = ",")
  }
  paste0(names(value), "=", unlist(Map(item, value, seq_along(value))))
}

# A named list is one collection. Paths, or an unnamed list, are several.
collection_files <- function(name, value, job) {
  several <- if (is.list(value) && !is.null(names(value))) list(value) else as.list(value)
  stem <- if (name == "gmt") "gene_sets" else name
  labels <- if (length(several) == 1) stem else paste0(stem, "_", seq_along(several))
  one <- function(each, label) if (is_built_in(each)) each else as_file("gmt", each, paste0(label, ".gmt"), job)
  unlist(Map(one, several, labels))
}

is_built_in <- function(sets) {
  is.character(sets) && length(sets) == 1 && sets %in% tool_description()$built_in_sets && !file.exists(sets)
}

as_file <- function(role, value, label, job) {
  if (is.character(value) && length(value) == 1) {
    job$has_own_text <- job$has_own_text || role %in% c("data", "test", "samples", "studies")
    return(absolute(value))
  }
  if (role != "model" && inherits(value, "corradjust_result")) return(saved_modules(value, label, job))
  write <- switch(role,
    data = ,
    test = write_data,
    samples = write_samples,
    features = ,
    other = ,
    modules = write_features,
    gmt = write_collection,
    model = write_model,
    studies = write_studies,
    refuse("`", role, "` must be a path.")
  )
  write(value, file.path(job$folder, label), job)
  label
}

saved_modules <- function(result, label, job) {
  if (is.null(result[["modules"]])) refuse("This result has no saved modules. Give that of corradjust().")
  name <- paste0(label, ".corradjust")
  writeBin(result[["modules"]], file.path(job$folder, name))
  name
}

write_collection <- function(value, path, job) {
  if (is.data.frame(value)) return(write_table(value, path))
  if (!is.list(value) || is.null(names(value))) refuse("Gene sets must be a path, a named list or a data frame.")
  write_sets(value, path)
}

write_model <- function(value, path, job) {
  if (!inherits(value, "corradjust_result") || is.null(value[["model"]])) {
    refuse("`model` must be the result of corradjust() or corradjust_fit(), or the path of a saved model.")
  }
  writeBin(value[["model"]], path)
}

write_studies <- function(studies, path, job) {
  if (is.data.frame(studies) || is.null(names(studies))) refuse("`studies` must be a named list, or a path.")
  roles <- c("data", "model", "samples")
  row <- function(name, study, number) {
    is_only_data <- !is.list(study) || is.data.frame(study) || !is.null(parts_of(study))
    study <- with_own_samples(if (is_only_data) list(data = study) else study)
    if (!all(names(study) %in% c(roles, "group"))) refuse("A study is a list of data, model, samples and group.")
    cell <- function(role) {
      if (is.null(study[[role]])) return(NA_character_)
      as_file(role, study[[role]], paste0(role, "_of_study_", number), job)
    }
    data.frame(study = name, as.list(vapply(roles, cell, "")), group = c(study[["group"]], NA)[[1]])
  }
  write_table(do.call(rbind, Map(row, names(studies), studies, seq_along(studies))), path)
}
