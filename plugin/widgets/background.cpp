#include "railrisk/plugin/widgets/background.h"

#include "railrisk/plugin/qt_text.h"

namespace railrisk {

QString failure_of(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const Cancelled&) {
    return Text::tr("Cancelled. Nothing was written.");
  } catch (const std::bad_alloc&) {
    return Text::tr("There is not enough memory for this.");
  } catch (const std::exception& error) {
    return to_qt(error.what());
  } catch (...) {  // QGIS's exceptions have no standard base.
    return Text::tr("QGIS reported an error. The message log may tell more.");
  }
}

Background::Background(Failed failed) : failed_(std::move(failed)) { pool_.setMaxThreadCount(1); }

Background::~Background() {
  cancel();
  pool_.waitForDone();
}

void Background::cancel() {
  if (latest_) latest_->withdrawn = true;
}

void Background::start(const std::function<std::function<void()>(Feedback&)>& work) {
  cancel();
  latest_ = std::make_shared<Ticket>();
  pool_.start([this, work, ticket = latest_] {
    if (ticket->withdrawn) return;
    std::function<void()> deliver;
    const QString failure = failure_of([&] { deliver = work(*ticket); });
    QMetaObject::invokeMethod(this, [this, ticket, deliver, failure] {
      if (ticket->withdrawn) return;
      const QString reason = deliver ? failure_of(deliver) : failure;
      if (!reason.isEmpty()) failed_(reason);
    });
  });
}

}  // namespace railrisk
