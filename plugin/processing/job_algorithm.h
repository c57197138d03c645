#pragma once

#include <qgsprocessingalgorithm.h>

#include <QPointer>
#include <exception>

#include "railrisk/jobs/runner/run_job.h"

namespace railrisk {

/// Any job as a Processing algorithm. Processing makes a new one for each run.
class JobAlgorithm final : public QgsProcessingAlgorithm {
 public:
  JobAlgorithm(const Job& job, QString icon_path);
  ~JobAlgorithm() override;

  /// Open dialogs and running tasks keep their algorithms when the plugin is unloaded. This leaves none of
  /// them pointing at the deleted provider.
  static void forget_provider();

  QString name() const override;
  QString displayName() const override;
  QString shortDescription() const override;
  QString shortHelpString() const override;
  QStringList tags() const override;
  QIcon icon() const override { return QIcon(icon_path_); }
  QString svgIconPath() const override { return icon_path_; }

 protected:
  QgsProcessingAlgorithm* createInstance() const override { return new JobAlgorithm(job_, icon_path_); }
  void initAlgorithm(const QVariantMap& configuration) override;
  bool prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                        QgsProcessingFeedback* feedback) override;
  QVariantMap processAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                               QgsProcessingFeedback* feedback) override;
  QVariantMap postProcessAlgorithm(QgsProcessingContext& context, QgsProcessingFeedback* feedback) override;

 private:
  /// Adds the result's group, or only refreshes the layers that are open.
  void update_project(bool show) const;

  const Job& job_;
  QString icon_path_;
  Request request_;
  std::exception_ptr refusal_;  ///< Why there is no request.
  Outcome outcome_;
  QPointer<QgsProject> project_;
  bool open_output_ = false;
};

}  // namespace railrisk
