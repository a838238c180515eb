# Takes jobs from ratioprox, with base R alone. Copy this file as it is, list it in `inputs`,
# and give the spec `format = "mat"`.

# Calls work(job, arrays) for each job, and sends back the named list of numbers that it returns.
serve <- function(work) {
  jobs <- file("stdin", "r")
  on.exit(close(jobs))
  while (length(line <- readLines(jobs, n = 1, encoding = "UTF-8")) > 0) {
    job <- read_job(line)
    arrays <- if (is.null(job$input)) list() else read_mat(job$input)
    write_mat(job$output, work(job, arrays))
    # `done` needs a line of its own, even if the work left one unfinished.
    cat("\ndone\n")
    flush(stdout())
  }
}

# A job is JSON that holds objects, texts, numbers, true, false and null, but no lists.
read_job <- function(line) {
  tokens <- regmatches(line, gregexpr('"(\\\\.|[^"\\\\])*"|[{}]|[^"{}:,]+', line))[[1]]
  place <- 0
  read_value <- function() {
    place <<- place + 1
    token <- tokens[place]
    # R escapes a text as JSON does.
    if (startsWith(token, '"')) return(str2lang(token))
    if (token != "{") {
      return(switch(token, null = NULL, true = TRUE, false = FALSE, as.numeric(token)))
    }
    object <- list()
    while (tokens[place + 1] != "}") {
      name <- read_value()
      object[name] <- list(read_value())
    }
    place <<- place + 1
    object
  }
  read_value()
}

# The codes and sizes of version 5 MAT-files, of which ratioprox writes only real, uncompressed arrays.
mat <- list(int8 = 1, int32 = 5, uint32 = 6, double = 9, array = 14, double_class = 6, header = 128)

padding <- function(bytes) -bytes %% 8

# The arrays of a job. One with a single column becomes a vector, unless it is A.
read_mat <- function(path) {
  file <- file(path, "rb")
  on.exit(close(file))
  read_tag <- function() readBin(file, "integer", 2, endian = "little")
  read_part <- function(type, size) {
    bytes <- read_tag()[2]
    values <- readBin(file, type, bytes / size, endian = "little")
    readBin(file, "raw", padding(bytes))
    values
  }
  readBin(file, "raw", mat$header)
  arrays <- list()
  while (length(read_tag()) > 0) {
    read_part("integer", 4)
    shape <- read_part("integer", 4)
    name <- rawToChar(read_part("raw", 1))
    values <- read_part("double", 8)
    arrays[[name]] <- if (all(shape[-1] == 1) && name != "A") values else array(values, shape)
  }
  arrays
}

write_mat <- function(path, arrays) {
  whole <- function(values) writeBin(as.integer(values), raw(), endian = "little")
  part <- function(type, bytes) c(whole(c(type, length(bytes))), bytes, raw(padding(length(bytes))))
  encode <- function(name) {
    values <- arrays[[name]]
    shape <- if (length(dim(values)) > 1) dim(values) else c(length(values), 1)
    part(mat$array, c(
      part(mat$uint32, whole(c(mat$double_class, 0))),
      part(mat$int32, whole(shape)),
      part(mat$int8, charToRaw(name)),
      part(mat$double, writeBin(as.double(values), raw(), endian = "little"))
    ))
  }
  title <- charToRaw(sprintf("%-116s", "MATLAB 5.0 MAT-file"))
  header <- c(title, raw(8), as.raw(c(0, 1)), charToRaw("IM"))
  writeBin(c(header, unlist(lapply(names(arrays), encode))), path)
}
