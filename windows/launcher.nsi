; cmdesigner.exe, which carries our icon and starts the window with no console.

!include common.nsh
OutFile cmdesigner\cmdesigner.exe
Icon cmdesigner.ico
SilentInstall silent

Section
  ${IfNot} ${FileExists} "$EXEDIR\runtime\pythonw.exe"
    MessageBox MB_ICONEXCLAMATION "The folder $\"runtime$\" is not beside cmdesigner.exe.$\n$\n\
      If you opened a zip file, right-click that file, choose Extract All, and start cmdesigner from the new folder."
    Abort
  ${EndIf}
  ${GetParameters} $0
  ExecWait '"$EXEDIR\runtime\pythonw.exe" -m cmdesigner $0' $1
  SetErrorLevel $1
SectionEnd
