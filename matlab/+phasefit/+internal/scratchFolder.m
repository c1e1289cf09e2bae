function [folder, cleanup] = scratchFolder()
%SCRATCHFOLDER A temporary folder, which is removed when CLEANUP goes out of scope, also after an error or Ctrl+C.
folder = tempname();
mkdir(folder);
cleanup = onCleanup(@() remove(folder));
end

function remove(folder)
if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
end
rmdir(folder, 's');
end
