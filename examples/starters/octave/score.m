% A scorer: the largest error of any entry. Each field of its results becomes a column.

while true
  [job, arrays] = next_job();
  if isempty(job), break; end

  finish_job(job, struct('largest_error', max(abs(arrays.x - arrays.truth))));
end
