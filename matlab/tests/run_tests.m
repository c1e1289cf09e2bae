% Run with Octave, with PHASEFIT naming the command: octave --no-gui --norc matlab/tests/run_tests.m
root = fileparts(fileparts(fileparts(mfilename('fullpathext'))));
addpath(fullfile(root, 'matlab'));
scratch = [tempname(), ' é''s $HOME'];
mkdir(scratch);
setenv('TMPDIR', scratch);

function expectError(identifier, text, call)
    try
        call();
    catch caught
        assert(caught.identifier, identifier);
        assert(~isempty(strfind(caught.message, text)), caught.message);
        return;
    end
    error('No error %s was raised.', identifier);
end

% Arrays and a file give the same Z.
sample = fullfile(root, 'sample-data', 'led-pulses.csv');
columns = dlmread(sample, ',', 1, 0);
fromArrays = phasefit.prc(columns(:, 3), columns(:, 4), 'time', columns(:, 1));
fromFile = phasefit.prc(sample, 'Stimulus', 'signal', 'V2');
z = fromFile.responses(1).z.value;
assert(fromArrays.responses(1).verdict, 'detected');
assert(fromArrays.responses(1).z.value, z, 1e-6 * max(abs(z)));
assert(~isempty(strfind(fromFile.html, '<svg')));
assert(strncmp(fromFile.summary, 'Response detected', 17));

% A matrix, a struct and events give their periods.
randn('state', 1);
t = (0:1999)' / 100;
waves = cos(2 * pi * t ./ [0.5, 0.73]) + 0.01 * randn(2000, 2);
table = phasefit.rhythms(waves, 'interval', '10ms');
assert(2 * pi ./ [table.oscillators.omega], [0.5, 0.73], 1e-3);
named = phasefit.phase(struct('a', waves(:, 1), 'b', waves(:, 2)'), 'rate', 100, 'signal', 'b');
assert(named.oscillators(1).period.value, 0.73, 1e-3);
listed = phasefit.phase([], 'events', 0:0.25:10);
assert(listed.oscillators(1).period.value, 0.25, 1e-9);

pair = phasefit.coupling(fullfile(root, 'sample-data', 'led-pair.csv'), 'signals', {'A', 'B'}, 'trees', false);
assert(pair.couplings(strcmp({pair.couplings.source}, 'A')).verdict, 'detected');
model = phasefit.run('reduce', 'stuart-landau', '--set', 'alpha=3,beta=1');
assert(model.reduction.period, pi, 1e-8);

% Warnings and refusals carry identifiers, and a user's text stays text.
warning('error', 'phasefit:few_samples');
expectError('phasefit:few_samples', 'samples a cycle', @() phasefit.analyze(waves(1:6:end, 1), 'rate', 100 / 6));
expectError('phasefit:unanswerable', 'does not oscillate', @() phasefit.phase(zeros(1, 500), 'rate', 100));
expectError('phasefit:input', '$(echo a) ''b''', @() phasefit.phase(waves, 'rate', 100, 'signal', '$(echo a) ''b'''));
expectError('phasefit:input', 'pairs', @() phasefit.phase(waves, 'rate'));

assert(isempty(setdiff(readdir(scratch), {'.', '..'})));
rmdir(scratch);
disp('The MATLAB functions pass.');
