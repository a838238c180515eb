# A method: orthogonal matching pursuit, which stops at `slack` times the noise's usual norm.

source("serve.R")

serve(function(job, arrays) {
  a <- arrays$A
  b <- arrays$b
  target <- max(1e-10 * sqrt(sum(b^2)), job$parameters$slack * arrays$noise * sqrt(nrow(a)))
  lengths <- sqrt(colSums(a^2))
  x <- numeric(ncol(a))
  support <- integer()
  residual <- b
  while (length(support) < nrow(a) && sqrt(sum(residual^2)) > target) {
    support <- c(support, which.max(abs(crossprod(a, residual)) / lengths))
    x[support] <- qr.solve(a[, support, drop = FALSE], b)
    residual <- b - a %*% x
  }
  list(x = x, iterations = length(support))
})
