% A method: orthogonal matching pursuit, which stops at `slack` times the noise's usual norm.

while true
  [job, arrays] = next_job();
  if isempty(job), break; end

  A = arrays.A;
  b = arrays.b;
  [m, n] = size(A);
  target = 1e-10 * norm(b);
  if isfield(arrays, 'noise')
    target = max(target, job.parameters.slack * arrays.noise * sqrt(m));
  end
  lengths = sqrt(sum(A .^ 2, 1))';
  x = zeros(n, 1);
  support = [];
  while numel(support) < m && norm(b - A * x) > target
    [~, support(end + 1)] = max(abs(A' * (b - A * x)) ./ lengths);
    x(support) = A(:, support) \ b;
  end

  finish_job(job, struct('x', x, 'iterations', numel(support)));
end
