# A generator: a Gaussian matrix, spikes of size 1 and Gaussian noise.

source("serve.R")

serve(function(job, arrays) {
  # All the randomness of a trial must come from the job's seed.
  set.seed(job$seed)
  setting <- job$setting
  a <- matrix(rnorm(setting$m * setting$n), setting$m) / sqrt(setting$m)
  x <- numeric(setting$n)
  x[sample(setting$n, setting$spikes)] <- sample(c(-1, 1), setting$spikes, replace = TRUE)
  list(A = a, b = a %*% x + setting$noise * rnorm(setting$m), x = x, noise = setting$noise)
})
