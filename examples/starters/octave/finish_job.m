function finish_job(job, results)
% FINISH_JOB  Send the fields of the struct RESULTS to ratioprox.

  save(job.output, '-struct', 'results', '-v6');
  % `done` needs a line of its own, even if the work left one unfinished.
  fprintf('\ndone\n');
  if exist('OCTAVE_VERSION', 'builtin')
    fflush(stdout);
  end
end
