function result = coupling(data, varargin)
%COUPLING Finds who drives whom, and fits the coupling functions.
%   result = phasefit.coupling(struct('A', a, 'B', b), 'rate', 500)
%
%   DATA is a file, a vector, a matrix with a column for each channel, or a struct of vectors. Give 'time' in seconds or
%   'rate' in Hz, and any option of the command as a name and a value. See also phasefit.run.
result = phasefit.internal.runOn('coupling', data, varargin);
end
