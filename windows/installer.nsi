; Installs for one user, with no administrator. The build defines COMPRESSOR and KILOBYTES.

SetCompressor /SOLID ${COMPRESSOR}
!include common.nsh
!include MUI2.nsh
!include Win\COM.nsh
!include Win\Propkey.nsh

!define UNINSTALL_KEY Software\Microsoft\Windows\CurrentVersion\Uninstall\cmdesigner
; An entry in the menu of a .json file. A double click still opens what it did before.
!define MENU_KEY Software\Classes\SystemFileAssociations\.json\shell\cmdesigner
!define APPLICATION_KEY Software\Classes\Applications\cmdesigner.exe
!define SHORTCUT $SMPROGRAMS\cmdesigner.lnk

OutFile packed.exe
BrandingText "cmdesigner ${VERSION}"
InstallDir $LOCALAPPDATA\Programs\cmdesigner
InstallDirRegKey HKCU ${UNINSTALL_KEY} InstallLocation

!define MUI_ICON cmdesigner.ico
!define MUI_UNICON cmdesigner.ico
!define MUI_WELCOMEPAGE_TEXT "This installs cmdesigner ${VERSION} for you alone, and needs no administrator.$\n$\n\
  It replaces any older version. Your plants and settings stay as they are."
!define MUI_FINISHPAGE_RUN $INSTDIR\cmdesigner.exe
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes cmdesigner. Your plants and settings stay as they are."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program while it runs.
!macro WaitUntilClosed python
  ${DoWhile} ${FileExists} $INSTDIR\runtime\${python}
    ClearErrors
    FileOpen $0 $INSTDIR\runtime\${python} a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
        "cmdesigner is running. Save your work, close it, and press Retry." /SD IDCANCEL IDRETRY`
      Abort
    ${EndIf}
  ${Loop}
!macroend

; By name, since a user may have saved a plant beside the program.
!macro RemoveProgram
  !insertmacro WaitUntilClosed pythonw.exe
  !insertmacro WaitUntilClosed python.exe
  RMDir /r $INSTDIR\runtime
  RMDir /r $INSTDIR\licences
  Delete $INSTDIR\bin\cmdesigner.exe
  RMDir $INSTDIR\bin
  Delete $INSTDIR\cmdesigner.exe
  Delete $INSTDIR\README.txt
!macroend

; The shortcut has the window's own identity, so that pinning the window to the taskbar pins this and not Python.
Function CreateStartMenuEntry
  CreateShortcut /NoWorkingDir ${SHORTCUT} $INSTDIR\cmdesigner.exe
  !insertmacro ComHlpr_CreateInProcInstance ${CLSID_ShellLink} ${IID_IPersistFile} r0 ""
  ${If} $0 P<> 0
    ${IPersistFile::Load} $0 '("${SHORTCUT}", 2)'
    ${IUnknown::QueryInterface} $0 '("${IID_IPropertyStore}", .r1)'
    ${If} $1 P<> 0
      System::Call '*${SYSSTRUCT_PROPERTYKEY}(${PKEY_AppUserModel_ID})p.r2'
      System::Call '*(&w16 "cmdesigner")p.r4'
      System::Call '*${SYSSTRUCT_PROPVARIANT}(${VT_LPWSTR},,p r4)p.r3'
      ${IPropertyStore::SetValue} $1 '($2, $3)'
      ${IPropertyStore::Commit} $1 ""
      ${IUnknown::Release} $1 ""
      ${IPersistFile::Save} $0 '("${SHORTCUT}", 1)'
    ${EndIf}
    ${IUnknown::Release} $0 ""
  ${EndIf}
FunctionEnd

Section
  ${If} ${FileExists} $INSTDIR\uninstall.exe
    !insertmacro RemoveProgram
  ${EndIf}
  SetOutPath $INSTDIR
  WriteUninstaller $INSTDIR\uninstall.exe
  File /r cmdesigner\*
  ; The folder in which the last page starts the window.
  SetOutPath $DOCUMENTS
  Call CreateStartMenuEntry

  WriteRegStr HKCU ${MENU_KEY} "" "Open with cmdesigner"
  WriteRegStr HKCU ${MENU_KEY} Icon $INSTDIR\cmdesigner.exe
  WriteRegStr HKCU ${MENU_KEY} NeverDefault ""
  WriteRegStr HKCU ${MENU_KEY}\command "" '"$INSTDIR\cmdesigner.exe" "%1"'
  WriteRegStr HKCU ${APPLICATION_KEY}\SupportedTypes .json ""
  WriteRegStr HKCU ${APPLICATION_KEY}\shell\open\command "" '"$INSTDIR\cmdesigner.exe" "%1"'

  WriteRegStr HKCU ${UNINSTALL_KEY} DisplayName cmdesigner
  WriteRegStr HKCU ${UNINSTALL_KEY} DisplayVersion ${VERSION}
  WriteRegStr HKCU ${UNINSTALL_KEY} DisplayIcon $INSTDIR\cmdesigner.exe
  WriteRegStr HKCU ${UNINSTALL_KEY} InstallLocation $INSTDIR
  WriteRegStr HKCU ${UNINSTALL_KEY} UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU ${UNINSTALL_KEY} QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU ${UNINSTALL_KEY} EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU ${UNINSTALL_KEY} NoModify 1
  WriteRegDWORD HKCU ${UNINSTALL_KEY} NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete $INSTDIR\uninstall.exe
  RMDir $INSTDIR
  RMDir /r $LOCALAPPDATA\cmdesigner\Cache
  Delete ${SHORTCUT}
  DeleteRegKey HKCU ${MENU_KEY}
  DeleteRegKey HKCU ${APPLICATION_KEY}
  DeleteRegKey HKCU ${UNINSTALL_KEY}
SectionEnd
