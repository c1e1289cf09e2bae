function result = analyze(data, varargin)
%ANALYZE Picks the channels and the analyses that suit a recording, and runs them.
%   result = phasefit.analyze('recording.csv')
%
%   DATA is a file, a vector, a matrix with a column for each channel, or a struct of vectors. Give 'time' in seconds or
%   'rate' in Hz, and any option of the command as a name and a value. See also phasefit.run.
result = phasefit.internal.runOn('analyze', data, varargin);
end
