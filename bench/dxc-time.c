// Compiles one HLSL file with the DXC that the webgpu package ships, under Dawn's flags, and prints the CPU seconds.
//   dxc-time.exe dxcompiler.dll FILE
#include <stdio.h>
#include <windows.h>

// The parts of DXC's COM interfaces that are called here. Each object begins with a table of its methods.
typedef struct { void **methods; } Object;
typedef struct { const void *text; SIZE_T size; UINT encoding; } Source;
typedef HRESULT WINAPI Create(const GUID *, const GUID *, Object **);
typedef HRESULT WINAPI Compile(Object *, const Source *, const wchar_t **, UINT32, void *, const GUID *, Object **);
typedef HRESULT WINAPI GetStatus(Object *, HRESULT *);
enum { FIRST_OWN_METHOD = 3 };

static const GUID COMPILER_CLASS = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID COMPILER_3 = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID RESULT = {0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};
static const wchar_t *FLAGS[] = {
  L"-T", L"cs_6_2", L"-E", L"main", L"-opt-disable", L"structurize-loop-exits-for-unroll", L"/O1", L"/Zpr", L"-HV", L"2018",
};

static double cpuSeconds(void) {
  ULARGE_INTEGER unused, kernel, user;
  GetProcessTimes(GetCurrentProcess(), (FILETIME *)&unused, (FILETIME *)&unused, (FILETIME *)&kernel, (FILETIME *)&user);
  return 1e-7 * (kernel.QuadPart + user.QuadPart);
}

int main(int count, char **arguments) {
  static char text[1 << 24];
  HMODULE library = count == 3 ? LoadLibraryExA(arguments[1], NULL, LOAD_WITH_ALTERED_SEARCH_PATH) : NULL;
  FILE *file = library ? fopen(arguments[2], "rb") : NULL;
  if (!file) return 2;
  Source source = {text, fread(text, 1, sizeof text, file), CP_UTF8};

  Object *compiler, *result;
  HRESULT status = ((Create *)GetProcAddress(library, "DxcCreateInstance"))(&COMPILER_CLASS, &COMPILER_3, &compiler);
  if (FAILED(status)) return 2;
  double before = cpuSeconds();
  status = ((Compile *)compiler->methods[FIRST_OWN_METHOD])(compiler, &source, FLAGS, ARRAYSIZE(FLAGS), NULL, &RESULT, &result);
  if (SUCCEEDED(status)) ((GetStatus *)result->methods[FIRST_OWN_METHOD])(result, &status);
  printf("%.2f\n", cpuSeconds() - before);
  return FAILED(status);
}
