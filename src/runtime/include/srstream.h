/* The macros of srtest.h in C++, where `<<` adds to their text. */
#ifndef SR_STREAM_H
#define SR_STREAM_H

#ifdef SR_HAS_EXCEPTIONS
#include <exception>
#endif

namespace stride {

/* Sends its text, if it has any, at the end of the statement. A copy takes that duty over. */
class srStream {
public:
    srStream(int to, const char *file, int line, const char *label, bool sends)
        : to_(to), line_(line), file_(file), label_(label), sends_(sends), separator_("")
    {
        text_.length = 0;
        text_.bytes[0] = 0;
    }
    srStream(const srStream &other)
        : to_(other.to_), line_(other.line_), file_(other.file_), label_(other.label_), sends_(other.sends_),
          separator_(other.separator_), text_(other.text_)
    {
        other.sends_ = false;
    }
    ~srStream()
    {
        if (sends_) srTestEmit(to_, file_, line_, label_, text_.bytes);
    }

    /* True for a check that failed. */
    operator const void *() const { return sends_ ? this : 0; }

    srStream &print(const char *format, ...)
    {
        va_list arguments;
        srAppend(&text_, "%s", separator_);
        separator_ = "";
        va_start(arguments, format);
        srAppendList(&text_, format, arguments);
        va_end(arguments);
        return *this;
    }
    srStream &then(const char *separator)
    {
        separator_ = separator;
        return *this;
    }

    /* What has no other way to be shown. */
    struct Other {
        template <typename T> Other(const T &value) : text(textOf(value, 0)) {}
        template <typename T> static const char *textOf(const T &value, typename T::traits_type::char_type *) { return value.c_str(); }
        template <typename T> static const char *textOf(const T &, ...) { return "(an object)"; }
        const char *text;
    };

    srStream &operator<<(bool value) { return print("%s", value ? "true" : "false"); }
    srStream &operator<<(char value) { return print("%c", value); }
    srStream &operator<<(int value) { return print("%d", value); }
    srStream &operator<<(unsigned value) { return print("%u", value); }
    srStream &operator<<(long value) { return print("%ld", value); }
    srStream &operator<<(unsigned long value) { return print("%lu", value); }
    srStream &operator<<(srInt value) { return print("%lld", value); }
    srStream &operator<<(srUInt value) { return print("%llu", value); }
    srStream &operator<<(double value) { return print("%g", value); }
    srStream &operator<<(long double value) { return print("%g", (double)value); }
    srStream &operator<<(const char *value) { return print("%s", value ? value : "NULL"); }
    srStream &operator<<(const volatile void *value) { return print("%p", value); }
#if __cplusplus >= 201103L
    srStream &operator<<(decltype(nullptr)) { return print("NULL"); }
#endif
    srStream &operator<<(Other value) { return print("%s", value.text); }

private:
    int to_, line_;
    const char *file_, *label_;
    mutable bool sends_;
    const char *separator_;
    srText text_;
};

/* Assigning a stream to it gives `void`, after every `<<` has been applied. */
struct srDone {
    void operator=(const srStream &) const {}
};

inline srStream srChecked(int to, const char *file, int line, const char *condition, bool holds)
{
    return srStream(to, file, line, 0, !holds).print("%s", condition).then(": ");
}

#define SR_COMPARISON(name, op) \
    template <typename A, typename B> \
    srStream name(int to, const char *file, int line, const char *condition, const A &a, const B &b) \
    { \
        if (a op b) return srStream(to, file, line, 0, false); \
        return (srStream(to, file, line, 0, true) << condition << " (" << a << " vs " << b << ")").then(": "); \
    }

/* NULL and 0 are integers once they have been passed to a template. */
#define SR_WITH_NULL(Integer) \
    template <typename T> srStream check(int to, const char *file, int line, const char *condition, T *const &a, const Integer &b) \
    { \
        return check(to, file, line, condition, a, (T *)(srAddress)b); \
    } \
    template <typename T> srStream check(int to, const char *file, int line, const char *condition, const Integer &a, T *const &b) \
    { \
        return check(to, file, line, condition, (T *)(srAddress)a, b); \
    }

/* An operator cannot be pasted into a name, so each is applied to srOperator, which gives the matching type. */
#define SR_OPERATOR(type, op) \
    struct type { \
        SR_COMPARISON(check, op) \
        SR_WITH_NULL(int) \
        SR_WITH_NULL(long) \
    }; \
    inline type operator op(srOperator, srOperator) { return type(); }

struct srOperator {};
SR_OPERATOR(srEqual, ==)
SR_OPERATOR(srUnequal, !=)
SR_OPERATOR(srLess, <)
SR_OPERATOR(srAtMost, <=)
SR_OPERATOR(srGreater, >)
SR_OPERATOR(srAtLeast, >=)

struct srSilence {
    template <typename T> srSilence &operator<<(const T &) { return *this; }
};

}

#define SR_TRUE(to, condition, text) ::stride::srChecked(to, __FILE__, __LINE__, text, !!(condition))
#define SR_COMPARE(to, a, op, b, text) (::stride::srOperator() op ::stride::srOperator()).check(to, __FILE__, __LINE__, text, a, b)
#define SR_EXPECT(check) (check)
#define SR_ASSERT(check) \
    for (::stride::srStream srFailure = (check); srFailure;) return ::stride::srDone() = srFailure
#define SR_TEXT(to, label, ...) ::stride::srStream(to, __FILE__, __LINE__, label, true).print(__VA_ARGS__)
#define SR_NO_TEXT while (false) ::stride::srSilence()

#ifdef SR_HAS_EXCEPTIONS
#define SR_TEST_CATCH \
    catch (const std::exception &srThrown) { srTestPrint(srTO_FAILURE, "", 0, 0, "threw an exception: %s", srThrown.what()); } \
    catch (...) { srTestEmit(srTO_FAILURE, "", 0, 0, "threw an exception"); }
#else
#define SR_TEST_CATCH
#endif

#endif
