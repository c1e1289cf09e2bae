function result = run(varargin)
%RUN Runs any command of PhaseFit, and returns its result.json as a struct.
%   result = phasefit.run('reduce', 'van-der-pol', '--set', 'mu=2')
%
%   result.html holds the report, and result.summary the answer in words. With '--out', FOLDER, all files are kept there.
%   Errors have the identifiers phasefit:input and phasefit:unanswerable, and a warning has phasefit:CODE.

[scratch, cleanup] = phasefit.internal.scratchFolder(); %#ok<ASGLU>
words = varargin;
out = find(strcmp(words, '--out'), 1) + 1;
if isempty(out)
    words = [words, {'--out', fullfile(scratch, 'out')}];
    out = numel(words);
end

errors = fullfile(scratch, 'errors.txt');
output = fullfile(scratch, 'output.txt');
quoted = cellfun(@shellWord, [{commandPath()}, words], 'UniformOutput', false);
status = system([strjoin(quoted, ' '), ' > ', shellWord(output), ' 2> ', shellWord(errors)]);
if status ~= 0
    fail(status, textOf(errors));
end

result = jsondecode(textOf(fullfile(words{out}, 'result.json')));
for list = {'oscillators', 'responses', 'couplings'}
    result.(list{1}) = asStructArray(result.(list{1}));
end
result.html = textOf(fullfile(words{out}, 'report.html'));
result.summary = strtrim(regexprep(textOf(output), 'Report: [^\n]*\n?$', ''));
for k = 1:numel(result.warnings)
    warning(['phasefit:', strrep(result.warnings(k).code, '-', '_')], '%s', result.warnings(k).message);
end
end

function items = asStructArray(list)
% jsondecode gives a cell array where some items have keys that others lack.
items = list;
if iscell(list)
    items = struct();
    for k = 1:numel(list)
        for key = fieldnames(list{k})'
            items(k, 1).(key{1}) = list{k}.(key{1});
        end
    end
end
end

function path = commandPath()
% The variable PHASEFIT; else the command of the download that holds these files; else the one on the PATH.
name = 'phasefit';
if ispc()
    name = 'phasefit.exe';
end
path = getenv('PHASEFIT');
if isempty(path)
    path = fullfile(fileparts(fileparts(fileparts(mfilename('fullpath')))), name);
    if exist(path, 'file') ~= 2
        path = name;
    end
end
end

function word = shellWord(text)
if ~ispc()
    word = ['''', strrep(text, '''', '''\'''''), ''''];
elseif any(text == '"' | text == '%' | text == newline())
    error('phasefit:input', 'Windows cannot pass ''%s'' on. Leave out its quotes, per cent signs and line breaks.', text);
else
    word = ['"', regexprep(text, '(\\+)$', '$1$1'), '"'];
end
end

function fail(status, said)
message = strtrim(regexprep(said, '^.*?error: ', '', 'once'));
if status == 2
    error('phasefit:input', '%s', message);
elseif status == 3
    error('phasefit:unanswerable', '%s', message);
end
error('phasefit:fault', 'The command phasefit failed. If it was not found, set PHASEFIT to its path. %s', message);
end

function text = textOf(path)
file = fopen(path, 'r');
bytes = fread(file, Inf, 'uint8=>uint8')';
fclose(file);
text = '';
if ~isempty(bytes)
    text = native2unicode(bytes, 'UTF-8');
end
end
