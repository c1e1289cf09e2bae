function result = phase(data, varargin)
%PHASE Finds one oscillator's phase, period and mean waveform.
%   result = phasefit.phase(voltage, 'rate', 500)
%
%   DATA is a file, a vector, a matrix with a column for each channel, or a struct of vectors. Give 'time' in seconds or
%   'rate' in Hz, and any option of the command as a name and a value. See also phasefit.run.
result = phasefit.internal.runOn('phase', data, varargin);
end
