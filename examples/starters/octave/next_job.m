function [job, arrays] = next_job()
% NEXT_JOB  Wait for a job from ratioprox, and load its arrays. JOB is empty after the last.
%   Copy this file and finish_job.m as they are, and list both in `inputs`.

  persistent stream
  if isempty(stream)
    stream = fopen('/dev/stdin', 'r');
  end
  % Octave's fgetl looks beyond the end of the line, and would wait for the next job.
  line = fscanf(stream, '%[^\n]', 1);
  fread(stream, 1);
  job = [];
  arrays = struct();
  if ~isempty(line)
    job = jsondecode(line);
    if ~isempty(job.input)
      arrays = load(job.input);
    end
  end
end
