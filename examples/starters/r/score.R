# A scorer: the largest error of any entry. Each entry of its list becomes a column.

source("serve.R")

serve(function(job, arrays) {
  list(largest_error = max(abs(arrays$x - arrays$truth)))
})
