function result = rhythms(data, varargin)
%RHYTHMS Gives every channel's period, amplitude, damping and phase.
%   result = phasefit.rhythms(wells, 'interval', '30min')
%
%   DATA is a file, a vector, a matrix with a column for each channel, or a struct of vectors. Give 'time' in seconds or
%   'rate' in Hz, and any option of the command as a name and a value. See also phasefit.run.
result = phasefit.internal.runOn('rhythms', data, varargin);
end
