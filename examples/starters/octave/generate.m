% A generator: a Gaussian matrix, spikes of size 1 and Gaussian noise.

while true
  job = next_job();
  if isempty(job), break; end

  % All the randomness of a trial must come from the job's seed.
  rng(job.seed);
  setting = job.setting;
  A = randn(setting.m, setting.n) / sqrt(setting.m);
  x = zeros(setting.n, 1);
  x(randperm(setting.n, setting.spikes)) = sign(randn(setting.spikes, 1));
  b = A * x + setting.noise * randn(setting.m, 1);

  finish_job(job, struct('A', A, 'b', b, 'x', x, 'noise', setting.noise));
end
