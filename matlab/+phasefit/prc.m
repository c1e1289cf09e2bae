function result = prc(data, stimulus, varargin)
%PRC Fits and checks the phase sensitivity Z.
%   result = phasefit.prc(voltage, current, 'time', t);
%   z = result.responses(1).z;
%
%   STIMULUS is a vector, or a channel's name; it is [] where 'stimulus_times' lists the pulses. The rest is as for
%   phasefit.analyze.
if ~isempty(stimulus)
    varargin = [{'stimulus', stimulus}, varargin];
end
result = phasefit.internal.runOn('prc', data, varargin);
end
