package external

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The statuses of a cmd.exe that cannot find a program.
const (
	statusNotFound = 9009 // from a batch file
	statusFailed   = 1    // from a command line, and from many a program too
)

// builtIns are the commands of cmd.exe that may lead a line, and are no files.
var builtIns = strings.Fields("call cd chdir cls copy del dir echo erase exit for if md mkdir mklink move " +
	"path popd pushd rd rem ren rename rmdir set setlocal start title type ver")

// leadingName matches the first word of a line, quoted or bare, unless cmd.exe would expand it or split it further.
var leadingName = regexp.MustCompile(`^\s*(?:"([^"%]+)"|([^\s"%^&|<>()@,;=]+))(?:\s|$)`)

// shell spells the whole command line, since cmd.exe does not unquote as other programs do.
// A group of its own keeps a console's Ctrl-C for cohortfit to handle.
func shell(line string) *exec.Cmd {
	process := exec.Command(cmp.Or(os.Getenv("ComSpec"), "cmd.exe"))
	process.SysProcAttr = &syscall.SysProcAttr{
		CmdLine:       `cmd.exe /d /s /c "` + line + `"`,
		CreationFlags: windows.CREATE_NEW_PROCESS_GROUP,
	}
	return process
}

// A family is a process and all that it starts: a job object, which Windows kills when its handle is closed.
type family struct {
	job     windows.Handle
	endOnce sync.Once
}

// startFamily starts a process. Unlike on Unix, nothing removes its file if cohortfit is killed.
func startFamily(process *exec.Cmd, _ string) (*family, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	f := &family{job: job}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err == nil {
		// What it started before it was in the job would stay outside.
		process.SysProcAttr.CreationFlags |= windows.CREATE_SUSPENDED
		err = process.Start()
	}
	if err == nil {
		err = f.adopt(process)
	}
	if err != nil {
		f.end()
		return nil, err
	}
	return f, nil
}

// adopt puts a suspended process in the job and lets it run, or else kills it.
func (f *family) adopt(process *exec.Cmd) error {
	id := uint32(process.Process.Pid)
	handle, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, id)
	if err == nil {
		err = windows.AssignProcessToJobObject(f.job, handle)
		_ = windows.CloseHandle(handle)
	}
	if err == nil {
		err = resume(id)
	}
	if err != nil {
		_ = process.Process.Kill()
		_ = process.Wait()
	}
	return err
}

// resume runs a process that was started suspended. Package exec keeps no
// handle of its thread, so that is sought among all the system's.
func resume(processID uint32) error {
	threads, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPTHREAD, 0)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(threads) //nolint:errcheck // it is only read

	var entry windows.ThreadEntry32
	entry.Size = uint32(unsafe.Sizeof(entry))
	err = windows.Thread32First(threads, &entry)
	for err == nil && entry.OwnerProcessID != processID {
		err = windows.Thread32Next(threads, &entry)
	}
	if err != nil {
		return fmt.Errorf("finding the thread of cmd.exe: %w", err)
	}

	thread, err := windows.OpenThread(windows.THREAD_SUSPEND_RESUME, false, entry.ThreadID)
	if err != nil {
		return err
	}
	_, err = windows.ResumeThread(thread)
	return errors.Join(err, windows.CloseHandle(thread))
}

// end kills the family.
func (f *family) end() {
	f.endOnce.Do(func() { _ = windows.CloseHandle(f.job) })
}

// isNotRunnable reports whether the shell could not run the program.
// The words of cmd.exe would not tell, since they are in the user's language.
func isNotRunnable(command Command, state *os.ProcessState) bool {
	status := state.ExitCode()
	return status == statusNotFound || (status == statusFailed && lacksProgram(command))
}

// lacksProgram reports whether a command plainly starts with a program that is neither in its folder nor on the PATH.
func lacksProgram(command Command) bool {
	match := leadingName.FindStringSubmatch(command.Line)
	if match == nil {
		return false
	}
	name := cmp.Or(match[1], match[2])
	isBuiltIn := slices.Contains(builtIns, strings.ToLower(name))
	return !isBuiltIn && !isProgram(filepath.Join(command.Dir, name)) && !isProgram(name)
}

func isProgram(name string) bool {
	_, err := exec.LookPath(name)
	return err == nil || errors.Is(err, exec.ErrDot)
}

// wasTerminated is false, since Windows has no SIGTERM.
func wasTerminated(*os.ProcessState) bool { return false }
