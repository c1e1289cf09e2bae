function result = runOn(command, data, pairs)
%RUNON Runs a command on a file, a matrix with a column for each channel, or a struct of vectors, with name-value options.
if mod(numel(pairs), 2) ~= 0
    error('phasefit:input', 'Options come in pairs of a name and a value, such as ''rate'', 500.');
end
[scratch, cleanup] = phasefit.internal.scratchFolder(); %#ok<ASGLU>
channels = channelsOf(data);
words = {};
for k = 1:2:numel(pairs)
    name = strrep(char(pairs{k}), '-', '_');
    value = pairs{k + 1};
    if strcmp(name, 'time')
        channels.time = double(value(:));
        continue;
    elseif any(strcmp(name, {'stimulus', 'drive'})) && (isnumeric(value) || islogical(value)) && ~isscalar(value)
        channels.(name) = double(value(:));
        value = name;
    elseif any(strcmp(name, {'events', 'stimulus_times'})) && isnumeric(value)
        value = writeTimes(fullfile(scratch, [name, '.txt']), value);
    end
    words = [words, optionWords(name, value)]; %#ok<AGROW>
end

hasArrays = ~isempty(fieldnames(channels));
if ischar(data) || isstring(data)
    if hasArrays
        error('phasefit:input', 'Beside a file, name the channels, and leave the time to the file. Or give arrays for all.');
    end
    words = [{char(data)}, words];
elseif hasArrays
    path = fullfile(scratch, 'arrays.mat');
    save('-v7', path, '-struct', 'channels');
    words = [{path}, words];
end
result = phasefit.run(command, words{:});
end

function channels = channelsOf(data)
channels = struct();
if isstruct(data)
    channels = structfun(@(values) double(values(:)), data, 'UniformOutput', false);
elseif ~isnumeric(data) && ~islogical(data) && ~ischar(data) && ~isstring(data)
    error('phasefit:input', 'The data must be a file''s name, a matrix or a struct of vectors, not a %s.', class(data));
elseif ischar(data) || isstring(data) || isempty(data)
    return;
elseif isvector(data)
    channels.signal = double(data(:));
else
    for k = 1:size(data, 2)
        channels.(sprintf('channel%d', k)) = double(data(:, k));
    end
end
end

function words = optionWords(name, value)
words = {['--', strrep(name, '_', '-')]};
if islogical(value)
    words = words(value);
elseif isnumeric(value)
    words{2} = regexprep(sprintf('%.17g,', value), ',$', '');
else
    words{2} = strjoin(cellstr(value), ',');
end
end

function path = writeTimes(path, times)
file = fopen(path, 'w');
fprintf(file, 'time\n');
fprintf(file, '%.17g\n', times);
fclose(file);
end
